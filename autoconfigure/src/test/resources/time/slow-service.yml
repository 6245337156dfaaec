module-test:
  http:
    slow:
      url-property: slow.url
      stubs:
        - { request: GET /slow, delay: 150ms, body: slow }
        - { request: GET /busy, status: 503, delay: 30ms, then: [{ status: 503 }, { delay: 30ms, body: free }] }
