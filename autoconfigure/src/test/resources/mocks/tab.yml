module-test:
	verbose: true
