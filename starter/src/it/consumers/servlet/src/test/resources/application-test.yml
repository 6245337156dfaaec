module-test:
  fakes: consumer.Fakes
  mocks:
    Notebook:
      - { call: first, returns: [{ text: hello }] }
  http:
    translator:
      url-property: translator.url
      stubs:
        - request: POST /translate
          when: { body: { text: hei } }
          status: 503
          then: [{ body: { text: hello } }]
        - { request: GET /ping, body: pong }
  presets:
    one-note:
      mocks:
        Notes:
          - { call: findAll, args: ["*"], returns: [{ text: one }] }
