# The Debian package: `cpack --config build/CPackConfig.cmake -B build`.
set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The iadp project")
set(CPACK_PACKAGE_DESCRIPTION
    "Runs learning controllers against real and simulated plants, records every
sample, and serves an HTTP API and a dashboard. Includes the simulator, kits
for attaching a rig, the C libraries and a Python client.")

# Staged through DESTDIR, so that the systemd unit sees /usr and not the staging folder.
set(CPACK_SET_DESTDIR ON)
set(CPACK_INSTALL_PREFIX /usr)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/PackageModes.cmake)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "python3-zmq, python3-pandas, libzmq3-dev, libcjson-dev, pkg-config")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
file(GLOB CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_SOURCE_DIR}/server/packaging/debian/*)

# The simulator opens MuJoCo only for an MJCF file, and then the very version it was built with.
get_directory_property(mujoco_file DIRECTORY plant-sim DEFINITION mujoco_file)
if(mujoco_file MATCHES "^/usr/lib/.*libmujoco\\.so\\.([0-9.]+)$")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS libmujoco${CMAKE_MATCH_1})
endif()

include(CPack)
