file(GLOB sources CONFIGURE_DEPENDS src/*.c src/models/*.c)
add_library(iadp_sim STATIC ${sources})
target_include_directories(iadp_sim PUBLIC include PRIVATE src)
target_link_libraries(iadp_sim PUBLIC iadp_link iadp_core m)
