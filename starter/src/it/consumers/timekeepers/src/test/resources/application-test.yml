module-test:
  http:
    partner:
      url-property: partner.url
      stubs:
        - { request: GET /slow, delay: 2s }
  presets:
    down-twice:
      mocks:
        Partner:
          - { call: call, throws: IllegalStateException, then: [{ throws: IllegalStateException }, { returns: up }] }
