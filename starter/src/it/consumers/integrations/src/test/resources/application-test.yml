module-test:
  mocks:
    Catalogue:
      - { call: item, returns: { article_no: sku-1, label: Hat, size: L } }
      - { call: discount, returns: { kind: percentage, per_cent: 15 } }
  http:
    rates:
      url-property: rates.url
      mappings: rates
      stubs:
        - { request: GET /ping, body: pong }
        - { request: GET /broken, fault: empty-response }
        - request: POST /orders
          when: { body: { currency: EUR } }
          status: 409
          then: [{ body: placed }]
        - request: POST /soap
          headers: { Content-Type: text/xml }
          body: <s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body><rate>1.5</rate></s:Body></s:Envelope>
  presets:
    two-pings:
      http:
        rates:
          stubs:
            - { request: GET /ping, times: 2 }
