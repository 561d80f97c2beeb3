add_compile_definitions(IADP_SIM_EXAMPLES="${PROJECT_SOURCE_DIR}/plant-sim/examples")
iadp_add_tests(iadp_sim_mjcf)

add_dependencies(plant-sim_test_served iadp-plant-sim)
target_compile_definitions(plant-sim_test_served
                           PRIVATE IADP_SIM_PROGRAM="$<TARGET_FILE:iadp-plant-sim>")
