module-test:
  http:
    rates:
      url-property: rates.url
      stubs:
        - { request: GET /1, body: one }
        - { request: GET /2, body: { value: 2 } }
        - { request: POST /3, status: 201 }
        - { request: "GET /4/{id}", status: 404 }
        - { request: GET /5, body: five }
