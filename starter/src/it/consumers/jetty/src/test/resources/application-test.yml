module-test:
  http:
    upstream:
      url-property: upstream.url
      stubs:
        - { request: GET /message, body: hello }
