module-test:
  mocks:
    Margins:
      - { call: of, args: [EUR], returns: 0.02 }
  http:
    rates:
      url-property: rates.url
      stubs:
        - { request: "GET /rates/{currency}", body: { value: 1.08 } }
