app:
  plain: https://${decoy.undeclared}/v1/{id}?key=k
  camelCase: https://user:pw@${decoy.undeclared}/camel
  derived: ${app.plain}&more
  unresolved: ${NO_SUCH_VARIABLE}/v2
  host-and-port: ${decoy.undeclared}
  real: http://${decoy.real}/api
  mirrors:
    - { name: a, url: "https://${decoy.undeclared}/a" }
    - { name: b, url: "https://${decoy.undeclared}/b" }
module-test:
  http:
    main:
      url-property:
        - app.plain
        - app.camel-case
        - app.unresolved
        - app.host-and-port
        - app.absent
        - app.urls.eu
        - app.dynamic
        - app.mirrors[1].url
      stubs:
        - { request: GET /hello, body: hi }
    idle:
      url-property: idle.url
    versioned:
      url-property: versioned.url
      url: https://${decoy.captured}/v3
    real:
      url-property: app.real
      passthrough: true
