rates.url: https://${decoy.captured}/v1?key=k
module-test:
  http:
    rates:
      url-property: rates.url
      url: https://${decoy.captured}
      stubs:
        - { request: GET /ping, body: pong }
        - { request: GET /v1/ping, body: pong-1 }
        - { request: GET /slow, delay: 200ms, body: late }
        - { request: GET /stuck, delay: 1h }
        - { request: GET /count, body: first, then: [{ body: second }, { body: later }] }
        - { request: POST /upload, status: 201 }
    shop:
      stubs:
        - { request: GET /verb, headers: { X-Verb: get } }
        - { request: HEAD /verb, headers: { X-Verb: head }, body: unsent }
        - { request: POST /verb, headers: { X-Verb: post } }
        - { request: PUT /verb, headers: { X-Verb: put } }
        - { request: PATCH /verb, headers: { X-Verb: patch } }
        - { request: DELETE /verb, headers: { X-Verb: delete }, status: 204 }
        - { request: OPTIONS /verb, headers: { X-Verb: options } }
        - { request: GET /items/special, body: special }
        - { request: "GET /items/{id}?day=today&tag=a b", body: today }
        - { request: "GET /items/{id}", body: any day }
        - { request: GET /files/**, body: file }
        - { request: GET /cities/Köln, body: "Grüße ${name} {{x}}\n" }
        - { request: GET /json, body: { Price: 10.50, zip: "0123", none: null, tags: [], city: Köln } }
        - { request: GET /file, body-file: "classpath:http/root/__files/order.json" }
        - { request: GET /typed, headers: { content-type: application/xml, X-Two: [a, b] }, body: <a/> }
        - { request: GET /reset, fault: connection-reset-by-peer }
        - { request: GET /empty, fault: empty-response }
        - { request: GET /chunk, fault: malformed-response-chunk }
        - { request: GET /garbage, fault: random-data-then-close }
        - request: POST /orders
          when: { headers: { X-Key: k1 }, body: { kind: spot, lines: [{ n: 1.0 }] } }
          status: 503
          then: [{ status: 201, headers: { Location: /orders/1 } }]
        - { request: POST /orders, when: { body: exact text }, status: 202 }
        - { request: POST /orders, status: 400 }
        - { request: POST /secure, when: { headers: { Authorization: Bearer right }, body: { amount: 5 } } }
    counted:
      url-property: counted.url
      stubs:
        - { request: GET /twice, times: 2 }
    legacy:
      mappings: [classpath:http/root, classpath:http/loose]
      stubs:
        - { request: GET /both, body: from yaml }
    broken:
      url-property: broken.url
      mappings: classpath:http/broken
    real:
      url: http://${decoy.real}
      passthrough: true
  presets:
    down:
      http:
        rates:
          stubs:
            - { request: GET /ping, body: from the preset }
    expects-a-ping:
      http:
        rates:
          stubs:
            - { request: GET /ping, times: 1 }
    counted-down:
      http:
        counted:
          stubs:
            - { request: GET /**, status: 204 }
