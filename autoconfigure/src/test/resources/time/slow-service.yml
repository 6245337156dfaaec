module-test:
  http:
    slow:
      url-property: slow.url
      stubs:
        - { request: GET /slow, delay: 150ms, body: slow }
