spring.security.oauth2.client:
  registration:
    billing: { client-id: shop, client-secret: s3, authorization-grant-type: client_credentials, provider: auth }
    login: { client-id: web, authorization-grant-type: authorization_code, provider: sso }
  provider:
    auth.token-uri: https://${decoy.captured}/token
    sso.issuer-uri: https://${decoy.undeclared}
module-test:
  http:
    api:
      url-property: api.url
    auth:
      stubs:
        - request: POST /token
          when: { body: { grant_type: client_credentials } }
          body: { access_token: first, token_type: Bearer, expires_in: 3600 }
          then: [{ body: { access_token: second, token_type: Bearer, expires_in: 3600 } }]
