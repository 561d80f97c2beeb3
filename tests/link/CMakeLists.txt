include_directories(${PROJECT_SOURCE_DIR}/link/src)
iadp_add_tests(iadp_link iadp_firmware)

# Programs that the Python tests start.
pkg_check_modules(SIMAVR REQUIRED IMPORTED_TARGET simavr)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
add_executable(link_traced_rig programs/traced_rig.c)
target_link_libraries(link_traced_rig PRIVATE iadp_link)
add_executable(link_virtual_uno programs/virtual_uno.c)
target_link_libraries(link_virtual_uno PRIVATE iadp_link PkgConfig::SIMAVR)
