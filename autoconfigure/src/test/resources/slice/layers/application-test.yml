three: test
