openapi: 3.0.3
paths:
  /rest/{account}/{api}/{version}/@token:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
      - $ref: '#/components/parameters/version'
    post:
      operationId: requestToken
      tags: [OAuth]
      summary: Get a token for client credentials, or for a trusted issuer's JWT
      description: A client's id and secret are a user's name and password, sent by HTTP Basic or in the form.
      security: [{}, {basic: []}]
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded:
            schema:
              type: object
              required: [grant_type]
              properties:
                grant_type:
                  type: string
                  description: client_credentials, urn:ietf:params:oauth:grant-type:token-exchange or urn:ietf:params:oauth:grant-type:jwt-bearer
                client_id: {type: string}
                client_secret: {type: string, format: password}
                subject_token: {type: string, description: The JWT of a token exchange}
                subject_token_type: {type: string, example: 'urn:ietf:params:oauth:token-type:jwt'}
                assertion: {type: string, description: The JWT of jwt-bearer}
                scope: {type: string, description: "Some of the caller's roles: percent-encoded names, separated by spaces"}
                resource: {type: string, description: "The API's URL, or one below it"}
      responses:
        '200':
          description: The token
          content: {application/json: {schema: {$ref: '#/components/schemas/AccessToken'}}}
        '400': &refusal
          description: Refused, as RFC 6749 section 5.2 says
          content: {application/json: {schema: {$ref: '#/components/schemas/OAuthError'}}}
        '401': *refusal
        default: *refusal
  /.well-known/oauth-authorization-server/rest/{account}/{api}/{version}:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
      - $ref: '#/components/parameters/version'
    get:
      operationId: getServerMetadata
      tags: [OAuth]
      summary: Describe an API's OAuth endpoints (RFC 8414)
      security: []
      responses:
        '200':
          description: The metadata
          content: {application/json: {schema: {$ref: '#/components/schemas/ServerMetadata'}}}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/OtherError'}
  /.well-known/oauth-protected-resource/rest/{account}/{api}/{version}:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
      - $ref: '#/components/parameters/version'
    get:
      operationId: getResourceMetadata
      tags: [OAuth]
      summary: Say where an API's tokens come from (RFC 9728)
      description: It also answers for any path below the API's.
      security: []
      responses:
        '200':
          description: The metadata
          content: {application/json: {schema: {$ref: '#/components/schemas/ResourceMetadata'}}}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/OtherError'}
components:
  schemas:
    AccessToken:
      type: object
      required: [access_token, token_type, expires_in, scope]
      properties:
        access_token: {type: string}
        token_type: {type: string}
        expires_in: {type: integer, format: int64}
        scope: {type: string}
        issued_token_type: {type: string, description: Only after a token exchange}
    OAuthError:
      allOf:
        - $ref: '#/components/schemas/Problem'
        - type: object
          required: [error]
          properties:
            error: {type: string}
            error_description: {type: string}
    ServerMetadata:
      type: object
      properties:
        issuer: {type: string}
        authorization_endpoint: {type: string}
        token_endpoint: {type: string}
        introspection_endpoint: {type: string}
        revocation_endpoint: {type: string}
        response_types_supported: {type: array, items: {type: string}}
        grant_types_supported: {type: array, items: {type: string}}
        token_endpoint_auth_methods_supported: {type: array, items: {type: string}}
        revocation_endpoint_auth_methods_supported: {type: array, items: {type: string}}
        introspection_endpoint_auth_methods_supported: {type: array, items: {type: string}}
    ResourceMetadata:
      type: object
      properties:
        resource: {type: string}
        authorization_servers: {type: array, items: {type: string}}
        bearer_methods_supported: {type: array, items: {type: string}}
