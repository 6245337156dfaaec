module-test:
  time: { start: 2030-01-01T00:00, zone: UTC }
  mocks:
    io.moduletest.slice.IsolationTests$Tickets:
      - { call: next, returns: 1, then: [{ returns: 2 }, { returns: -1 }] }
  http:
    echo:
      url-property: echo.url
      stubs:
        - { request: GET /turn, body: first, then: [{ body: second }, { body: too late }] }
  presets:
    other-turns:
      http:
        echo:
          stubs:
            - { request: GET /turn, body: preset, times: 1 }
