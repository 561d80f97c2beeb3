# A user's project, which knows iadp only as an installed package.
cmake_minimum_required(VERSION 3.20)
project(outside C)

set(PARTS core link CACHE STRING "The components to ask for")
find_package(iadp 0.1 REQUIRED COMPONENTS ${PARTS})

foreach(part ${PARTS})
  add_executable(uses-${part} ${part}.c)
  target_link_libraries(uses-${part} PRIVATE iadp::${part})
endforeach()
