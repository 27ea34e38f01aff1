openapi: 3.0.3
paths:
  /rest/{account}/{api}/{version}/@introspect:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
      - $ref: '#/components/parameters/version'
    post:
      operationId: introspect
      tags: [Gateway]
      summary: Ask whether a token is active (RFC 7662)
      description: The caller presents a credential of its own for the same API.
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded:
            schema:
              type: object
              required: [token]
              properties:
                token: {type: string}
                client_ip: {type: string, description: Needed for a token that is limited to addresses}
      responses:
        '200':
          description: For a token that is not active, only that
          content: {application/json: {schema: {$ref: '#/components/schemas/Introspection'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        default: {$ref: '#/components/responses/OtherError'}
  /rest/{account}/{api}/{version}/@revoke:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
      - $ref: '#/components/parameters/version'
    post:
      operationId: revoke
      tags: [Gateway]
      summary: Disable a token (RFC 7009)
      description: Needs no credential besides the token, but one that is sent must be valid.
      security: []
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded:
            schema:
              type: object
              required: [token]
              properties:
                token: {type: string}
      responses:
        '200': {description: 'Disabled on every replica, or unknown'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        default: {$ref: '#/components/responses/OtherError'}
  /auth/{account}/{api}/nginx:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
    get:
      operationId: checkForNginx
      tags: [Gateway]
      summary: Check a request for nginx's auth_request
      parameters:
        - {name: X-Original-Method, in: header, required: true, schema: {type: string}, example: GET}
        - {name: X-Original-URI, in: header, schema: {type: string}, example: /orders/7}
        - {name: X-Original-URL, in: header, schema: {type: string}, description: 'The whole URL, as ingress-nginx sends it. One of the two is needed, and both must agree.'}
      responses:
        '200': {$ref: '#/components/responses/Allowed'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '429': {$ref: '#/components/responses/OverLimit'}
        default: {$ref: '#/components/responses/OtherError'}
  /auth/{account}/{api}/forward:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
    get:
      operationId: checkForForwardAuth
      tags: [Gateway]
      summary: Check a request for Caddy, HAProxy or Traefik
      parameters:
        - {name: X-Forwarded-Method, in: header, required: true, schema: {type: string}, example: GET}
        - {name: X-Forwarded-Uri, in: header, required: true, schema: {type: string}, example: /orders/7}
      responses:
        '200': {$ref: '#/components/responses/Allowed'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '429': {$ref: '#/components/responses/OverLimit'}
        default: {$ref: '#/components/responses/OtherError'}
  /auth/{account}/{api}/envoy/{path}:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
      - {name: path, in: path, required: true, schema: {type: string}, example: orders}
    get:
      operationId: checkForEnvoy
      tags: [Gateway]
      summary: Check a request for Envoy's ext_authz
      description: Takes every method and a path of any depth. They are those of the original request.
      responses:
        '200': {$ref: '#/components/responses/Allowed'}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '429': {$ref: '#/components/responses/OverLimit'}
        default: {$ref: '#/components/responses/OtherError'}
components:
  responses:
    OverLimit:
      description: A limit is used up (4292), or there were too many failed sign-ons (4291)
      headers:
        Retry-After: {description: Seconds to wait; absent for a lifetime limit, schema: {type: integer}}
        RateLimit-Policy: &policy {description: 'Each limit, if the caller has any', schema: {type: string}, example: '"burst";q=20;w=1'}
        RateLimit: &state {description: What is left of each, schema: {type: string}, example: '"burst";r=19;t=1'}
        X-RateLimit-Limit: &limit {description: Of the limit with the least left, schema: {type: integer, format: int64}}
        X-RateLimit-Remaining: *limit
        X-RateLimit-Reset: &reset {description: 'When its window ends, in seconds since 1970', schema: {type: integer, format: int64}}
      content: {application/json: {schema: {$ref: '#/components/schemas/Problem'}}}
    Allowed:
      description: Allowed. The body is empty, and the headers are for the back end.
      headers:
        RateLimit-Policy: *policy
        RateLimit: *state
        X-RateLimit-Limit: *limit
        X-RateLimit-Remaining: *limit
        X-RateLimit-Reset: *reset
        X-Auth-User: {description: 'The user identifier, percent-encoded, or token:<id>', schema: {type: string}}
        X-Auth-Roles: {description: 'Percent-encoded names, separated by commas', schema: {type: string}}
        X-Auth-Token-Id: {description: The id of the token, schema: {type: string}}
        X-Auth-Globals: {description: A JSON object in ASCII, schema: {type: string}}
  schemas:
    Introspection:
      type: object
      required: [active]
      properties:
        active: {type: boolean}
        sub: {type: string}
        token_type: {type: string}
        exp: {type: integer, format: int64}
        scope: {type: string, description: 'Percent-encoded role names, separated by spaces'}
        jti: {type: string, description: The id of the token}
        roles: {type: array, items: {type: string}}
        globals: {type: object, additionalProperties: {type: string}}
      example: {active: true, sub: demo, token_type: Bearer, exp: 1896091200, scope: Full%20access, jti: '7', roles: [Full access]}
