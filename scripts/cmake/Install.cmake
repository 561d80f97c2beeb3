# What `cmake --install` and the Debian package hold. Only the systemd unit names the prefix, so an
# installed tree can be moved.
include(CMakePackageConfigHelpers)

set(templates ${PROJECT_SOURCE_DIR}/server/packaging)
set(generated ${PROJECT_BINARY_DIR}/packaging)
set(data_folder ${CMAKE_INSTALL_DATADIR}/iadp)
set(cmake_folder ${CMAKE_INSTALL_LIBDIR}/cmake/iadp)
set(pkgconfig_folder ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# Every program goes into one folder, because the server starts the ones that lie beside it.
foreach(folder link plant-sim server)
  get_directory_property(targets DIRECTORY ${folder} BUILDSYSTEM_TARGETS)
  foreach(target ${targets})
    get_target_property(type ${target} TYPE)
    if(type STREQUAL EXECUTABLE)
      install(TARGETS ${target})
    endif()
  endforeach()
endforeach()

# Each library has its own export, so that the core can be used where ZeroMQ's headers are missing.
file(RELATIVE_PATH pkgconfig_to_headers
     ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
foreach(library core link)
  set_target_properties(iadp_${library} PROPERTIES EXPORT_NAME ${library})
  target_compile_features(iadp_${library} INTERFACE c_std_11)
  install(TARGETS iadp_${library} EXPORT iadp-${library}
          INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(EXPORT iadp-${library} NAMESPACE iadp:: DESTINATION ${cmake_folder})
  install(DIRECTORY ${library}/include/iadp TYPE INCLUDE)
  configure_file(${templates}/iadp-${library}.pc.in ${generated}/iadp-${library}.pc @ONLY)
  install(FILES ${generated}/iadp-${library}.pc DESTINATION ${pkgconfig_folder})
endforeach()
write_basic_package_version_file(${generated}/iadp-config-version.cmake
                                 COMPATIBILITY SameMajorVersion)
install(FILES ${templates}/iadp-config.cmake ${generated}/iadp-config-version.cmake
        DESTINATION ${cmake_folder})

# Filled in at install time, since `--prefix` and CPack choose the prefix only then.
string(CONFIGURE [[
  get_filename_component(prefix "${CMAKE_INSTALL_PREFIX}/" ABSOLUTE)
  get_filename_component(programs "@CMAKE_INSTALL_BINDIR@" ABSOLUTE BASE_DIR "${prefix}")
  set(unit "${prefix}/lib/systemd/system/iadp-server.service")
  message(STATUS "Installing: $ENV{DESTDIR}${unit}")
  configure_file("@templates@/iadp-server.service.in" "$ENV{DESTDIR}${unit}"
                 @ONLY NO_SOURCE_PERMISSIONS)
  list(APPEND CMAKE_INSTALL_MANIFEST_FILES "${unit}")
]] install_unit @ONLY)
install(CODE "${install_unit}")
install(FILES ${templates}/iadp-server.env DESTINATION ${data_folder})

install(DIRECTORY link/python/iadp_plant server/client/iadp_client
        DESTINATION lib/python3/dist-packages PATTERN __pycache__ EXCLUDE)
install(DIRECTORY link/firmware schema DESTINATION ${data_folder})
install(DIRECTORY docs/examples/ link/examples/ plant-sim/examples/
        DESTINATION ${data_folder}/examples PATTERN __pycache__ EXCLUDE
        REGEX "\\.(sh|py)$" PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ
                                        GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
install(FILES link/python/motor.py server/worker/sweep.sbatch DESTINATION ${data_folder}/examples)

install(FILES README.md TYPE DOC OPTIONAL)
install(DIRECTORY docs TYPE DOC PATTERN __pycache__ EXCLUDE)
# The dashboard inside iadp-server bundles these, and their licences ask for the notice.
foreach(bundled preact uplot)
  install(FILES web/node_modules/${bundled}/LICENSE
          DESTINATION ${CMAKE_INSTALL_DOCDIR}/third-party RENAME ${bundled}.txt)
endforeach()
