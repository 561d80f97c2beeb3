file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(plus_support STATIC ${support})
target_include_directories(plus_support PUBLIC support)
target_link_libraries(plus_support PUBLIC iadp_core iadp_link iadp_sim)

include_directories(${PROJECT_SOURCE_DIR}/core/src)
iadp_add_tests(plus_support)

add_executable(iadp-bench-learning bench/learning.c)
add_executable(iadp-bench-plus-step bench/step.c)
target_link_libraries(iadp-bench-learning PRIVATE plus_support)
target_link_libraries(iadp-bench-plus-step PRIVATE plus_support)
