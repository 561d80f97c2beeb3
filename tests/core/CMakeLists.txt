find_program(AVR_GCC avr-gcc REQUIRED)

include_directories(${PROJECT_SOURCE_DIR}/core/src)
add_compile_definitions(IADP_HOST_CC="${CMAKE_C_COMPILER}" IADP_AVR_CC="${AVR_GCC}")
iadp_add_tests(iadp_core iadp_link iadp_sim ${CMAKE_DL_LIBS})

if(IADP_SANITIZE)
  set(example_flags -fsanitize=${IADP_SANITIZE})
else()
  # Sanitizers add calls and globals of their own.
  add_test(NAME core_is_self_contained
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check-symbols ${CMAKE_NM} $<TARGET_FILE:iadp_core>)
  set_tests_properties(core_is_self_contained PROPERTIES LABELS core)
endif()

add_test(NAME core_example_runs
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check-example ${PROJECT_SOURCE_DIR}
                 $<TARGET_FILE:iadp_core> ${CMAKE_C_COMPILER} ${example_flags})
set_tests_properties(core_example_runs PROPERTIES LABELS core)
