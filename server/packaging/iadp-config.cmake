# find_package(iadp [COMPONENTS core link]) gives iadp::core, which needs only libm, and iadp::link
# where pkg-config finds ZeroMQ and cJSON.
include("${CMAKE_CURRENT_LIST_DIR}/iadp-core.cmake")
set(iadp_core_FOUND TRUE)

# A function, so that the caller's own ZMQ_* and CJSON_* variables are left alone.
function(_iadp_import_link)
  find_package(Threads QUIET)
  find_package(PkgConfig QUIET)
  if(Threads_FOUND AND PKG_CONFIG_FOUND)
    pkg_check_modules(IADP_CJSON QUIET IMPORTED_TARGET libcjson)
    pkg_check_modules(IADP_ZMQ QUIET IMPORTED_TARGET libzmq)
  endif()
  if(IADP_CJSON_FOUND AND IADP_ZMQ_FOUND)
    include("${CMAKE_CURRENT_LIST_DIR}/iadp-link.cmake")
    set_property(TARGET iadp::link PROPERTY INTERFACE_LINK_LIBRARIES
                 iadp::core PkgConfig::IADP_CJSON PkgConfig::IADP_ZMQ Threads::Threads)
    set(iadp_link_FOUND TRUE PARENT_SCOPE)
  endif()
endfunction()
_iadp_import_link()

foreach(_iadp_part IN LISTS iadp_FIND_COMPONENTS)
  if(iadp_FIND_REQUIRED_${_iadp_part} AND NOT iadp_${_iadp_part}_FOUND)
    set(iadp_FOUND FALSE)
    if(_iadp_part STREQUAL "link")
      set(iadp_NOT_FOUND_MESSAGE "iadp::link needs pkg-config, libzmq3-dev and libcjson-dev.")
    else()
      set(iadp_NOT_FOUND_MESSAGE "The components are core and link; not ${_iadp_part}.")
    endif()
  endif()
endforeach()
