iadp_add_tests(iadp_engine)
