# Each fuzz_NAME.c checks a parser's properties on any input, starting from the files in seeds/NAME.
# It is always a seeded test, fuzz_NAME_seeded, and with IADP_FUZZ also a libFuzzer program:
#   CC=clang cmake -B build-fuzz -DIADP_TESTS=ON -DIADP_FUZZ=ON -DIADP_SANITIZE=address,undefined
#   cmake --build build-fuzz --target fuzz_NAME
#   build-fuzz/tests/bin/fuzz_NAME -max_total_time=600 "$(mktemp -d)" tests/fuzz/seeds/NAME
option(IADP_FUZZ "Build the libFuzzer targets; needs clang" OFF)

set(libraries iadp_core iadp_link iadp_firmware iadp_engine)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
include_directories(${PROJECT_SOURCE_DIR}/link/src ${PROJECT_SOURCE_DIR}/tests/support)

if(IADP_FUZZ)
  if(NOT CMAKE_C_COMPILER_ID MATCHES Clang)
    message(FATAL_ERROR "IADP_FUZZ needs clang: configure a new build folder with CC=clang")
  endif()
  foreach(library ${libraries})
    target_compile_options(${library} PRIVATE -fsanitize=fuzzer-no-link)
    target_link_options(${library} INTERFACE -fsanitize=fuzzer-no-link)
  endforeach()
endif()

file(GLOB sources CONFIGURE_DEPENDS fuzz_*.c)
foreach(source ${sources})
  get_filename_component(name ${source} NAME_WE)
  string(REPLACE fuzz_ ${CMAKE_CURRENT_SOURCE_DIR}/seeds/ seeds ${name})
  add_executable(${name}_seeded ${source} seeded.c)
  target_link_libraries(${name}_seeded PRIVATE ${libraries})
  add_test(NAME ${name}_seeded COMMAND ${name}_seeded ${seeds})
  set_tests_properties(${name}_seeded PROPERTIES LABELS fuzz TIMEOUT 300)
  if(IADP_FUZZ)
    add_executable(${name} ${source})
    target_compile_options(${name} PRIVATE -fsanitize=fuzzer)
    target_link_libraries(${name} PRIVATE ${libraries} -fsanitize=fuzzer)
  endif()
endforeach()
