cmake_minimum_required(VERSION 3.20)
project(iadp VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Hardware-in-the-loop server for a model-free learning controller")

option(IADP_TESTS "Build the tests and benchmarks" OFF)
option(IADP_WERROR "Treat compiler warnings as errors" OFF)
set(IADP_SANITIZE "" CACHE STRING "Sanitizers, as for -fsanitize=")

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/scripts/cmake)
include(GNUInstallDirs)
include(Compiler)

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(CJSON REQUIRED IMPORTED_TARGET libcjson)
pkg_check_modules(ZMQ REQUIRED IMPORTED_TARGET libzmq)

add_subdirectory(core)
add_subdirectory(link)
add_subdirectory(plant-sim)
add_subdirectory(web)
add_subdirectory(server)

include(Install)
include(Package)

if(IADP_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
