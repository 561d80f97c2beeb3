foreach(name echo plant step)
  add_executable(iadp-bench-${name} ${name}.c)
  target_link_libraries(iadp-bench-${name} PRIVATE iadp_sim iadp_link iadp_core)
  set_target_properties(iadp-bench-${name} PROPERTIES
                        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
endforeach()
