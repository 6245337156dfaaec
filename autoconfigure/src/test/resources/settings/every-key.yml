# Every key of the first release. Later releases must keep reading this file: add to it, and change nothing.
module-test:
  verbose: true
  redirect: false
  block-undeclared-http: false
  time:
    mode: real
    start: 2031-07-01T12:00
    zone: Europe/Berlin
    timeout: 3s
    max-tasks: 500
    packages: [com.acme.shared]
  fakes: [io.moduletest.settings.SettingsTests.SomeFakes]
  fixtures:
    customer: { id: "${n}", name: "Customer ${n}" }
  mocks:
    Inventory:
      - call: reserve
        args: [sku-1, "*"]
        bean: outletInventory
        throws: IllegalStateException
        message: none left
        after: 5s
        then:
          - { returns: true, after: 1s }
          - { throws: IllegalStateException, message: closed }
      - { call: "*", returns: [] }
  http:
    rates:
      url-property: [rates.url, rates.backup-url]
      url: https://api.rates.example
      passthrough: false
      mappings: classpath:settings
      stubs:
        - request: POST /orders/{id}?day=today
          when: { headers: { X-Key: k1 }, body: { kind: spot } }
          status: 503
          headers: { Retry-After: 1 }
          body: { rate: 1.080 }
          delay: 300ms
          times: 4
          then:
            - { status: 201, headers: { Link: [a, b] }, body-file: "classpath:settings/every-key.yml", delay: 1ms }
            - { body: done }
            - { fault: empty-response }
        - { request: GET /broken, fault: connection-reset-by-peer }
        - { request: GET /file, body-file: "classpath:settings/every-key.yml" }
  presets:
    sold-out:
      properties: { shop.backorders: false }
      mocks: { Inventory: [{ call: stockOf, returns: 0 }] }
      http: { rates: { stubs: [{ request: GET /broken, status: 404 }] } }
