file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
add_library(iadp_core STATIC ${sources})
target_include_directories(iadp_core
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  PRIVATE src)
target_link_libraries(iadp_core PUBLIC m)
