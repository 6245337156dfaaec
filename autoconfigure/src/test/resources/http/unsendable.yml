module-test:
  http:
    files:
      stubs:
        - request: GET /city
          headers:
            X-City: 東京
