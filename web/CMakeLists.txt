find_program(IADP_NODE NAMES node nodejs REQUIRED)
find_program(IADP_NPM npm REQUIRED)

set(dist ${PROJECT_BINARY_DIR}/web/dist)
set(bundle ${dist}/index.html ${dist}/app.js ${dist}/app.css ${dist}/favicon.svg)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/* public/*)

add_custom_command(
  OUTPUT ${bundle}
  COMMAND ${CMAKE_COMMAND} -DNPM=${IADP_NPM} -P install-packages.cmake
  COMMAND ${IADP_NODE} build.js ${dist}
  DEPENDS ${sources} build.js install-packages.cmake package-lock.json tsconfig.json
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  COMMENT "Bundling the dashboard"
  VERBATIM)
add_custom_target(iadp_web ALL DEPENDS ${bundle})
