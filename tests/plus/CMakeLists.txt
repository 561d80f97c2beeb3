file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(plus_support STATIC ${support})
target_include_directories(plus_support PUBLIC support)
target_link_libraries(plus_support PUBLIC iadp_core iadp_link iadp_sim)

iadp_add_tests(plus_support)
