module-test:
  http:
    legacy:
      stubs:
        - { request: GET /latin, headers: { content-type: 'text/plain; Charset="ISO-8859-1"' }, body: Köln }
        - { request: GET /ascii, headers: { Content-Type: text/plain;charset=US-ASCII }, body: Köln }
