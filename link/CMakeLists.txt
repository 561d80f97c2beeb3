file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
add_library(iadp_link STATIC ${sources})
target_include_directories(iadp_link
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  PRIVATE src)
target_link_libraries(iadp_link PUBLIC iadp_core PkgConfig::CJSON PkgConfig::ZMQ Threads::Threads)
