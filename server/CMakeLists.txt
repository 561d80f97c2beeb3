pkg_check_modules(MHD REQUIRED IMPORTED_TARGET libmicrohttpd)
pkg_check_modules(SQLITE REQUIRED IMPORTED_TARGET sqlite3)

# Makes SYMBOL.c, which holds the given files.
function(iadp_embed symbol)
  set(script ${PROJECT_SOURCE_DIR}/scripts/cmake/Embed.cmake)
  string(REPLACE ";" "|" files "${ARGN}")
  add_custom_command(
    OUTPUT ${symbol}.c
    COMMAND ${CMAKE_COMMAND} -DSYMBOL=${symbol} -DFILES=${files} -DOUTPUT=${symbol}.c -P ${script}
    DEPENDS ${ARGN} ${script}
    VERBATIM)
endfunction()

file(GLOB migrations CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/schema/migrations/*.sql)
file(GLOB schemas CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/schema/*.json)
set(dashboard index.html app.js app.css favicon.svg)
list(TRANSFORM dashboard PREPEND ${PROJECT_BINARY_DIR}/web/dist/)
iadp_embed(embedded_migrations ${migrations})
iadp_embed(embedded_schemas ${schemas})
iadp_embed(embedded_dashboard ${dashboard})

# Everything but HTTP, for the programs here and their tests.
file(GLOB engine CONFIGURE_DEPENDS common/*.c logs/*.c loop/*.c monitor/*.c replay/*.c runs/*.c
     store/*.c sweeps/*.c)
add_library(iadp_engine STATIC ${engine} embedded_migrations.c)
target_include_directories(iadp_engine PUBLIC .)
target_link_libraries(iadp_engine PUBLIC iadp_sim iadp_link iadp_core PkgConfig::SQLITE
                                         Threads::Threads)

file(GLOB worker CONFIGURE_DEPENDS worker/*.c)
add_executable(iadp-worker ${worker})
target_link_libraries(iadp-worker PRIVATE iadp_engine)

file(GLOB_RECURSE http CONFIGURE_DEPENDS http/*.c)
add_executable(iadp-server main.c options.c ${http} embedded_schemas.c embedded_dashboard.c)
target_link_libraries(iadp-server PRIVATE iadp_engine PkgConfig::MHD)
add_dependencies(iadp-server iadp_web iadp-plant-sim iadp-worker)
