iadp_add_tests(iadp_engine)

get_directory_property(programs BUILDSYSTEM_TARGETS)
add_custom_target(server_tests DEPENDS ${programs})
