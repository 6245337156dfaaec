winner: test
