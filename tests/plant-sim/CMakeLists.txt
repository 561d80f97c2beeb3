add_compile_definitions(IADP_SIM_EXAMPLES="${PROJECT_SOURCE_DIR}/plant-sim/examples")
iadp_add_tests(iadp_sim_mjcf)
