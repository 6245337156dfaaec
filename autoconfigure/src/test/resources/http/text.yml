module-test:
  http:
    files:
      url-property: files.url
      stubs:
        - { request: GET /moved, headers: { location: "/städte/東京?q=a b&kept=%2F&all=100%" } }
        - { request: POST /form, when: { body: { user: Zoë A, amount: 10.50, zip: "0123", agreed: true, tag: [a, b] } }, status: 201 }
        - { request: POST /upload, when: { body: { note: hello, meta: { kind: scan } } }, status: 201 }
        - { request: POST /charges, when: { body: { amount: 10 } }, status: 201 }
        - { request: POST /**, status: 400 }
    counted:
      url-property: counted.url
      stubs:
        - { request: GET /once, times: 1 }
