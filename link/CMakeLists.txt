file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
add_library(iadp_link STATIC ${sources})
target_include_directories(iadp_link
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  PRIVATE src)
target_link_libraries(iadp_link PUBLIC iadp_core PkgConfig::CJSON PkgConfig::ZMQ Threads::Threads)

# The firmware, built for this machine: the bridge shares its frames, and tests run its logic.
add_library(iadp_firmware STATIC firmware/src/iadp_board.c firmware/src/iadp_frame.c)
target_include_directories(iadp_firmware PUBLIC firmware/src)

function(iadp_add_link_tool name pattern)
  file(GLOB sources CONFIGURE_DEPENDS ${pattern})
  add_executable(${name} ${sources})
  target_include_directories(${name} PRIVATE src)
  target_link_libraries(${name} PRIVATE iadp_link ${ARGN})
endfunction()

iadp_add_link_tool(iadp-keygen tools/keygen.c)
iadp_add_link_tool(iadp-plant-check tools/plant-check/*.c)
iadp_add_link_tool(iadp-serial-bridge tools/serial-bridge/*.c iadp_firmware)

add_executable(iadp-example-motor examples/motor.c)
target_link_libraries(iadp-example-motor PRIVATE iadp_link)
