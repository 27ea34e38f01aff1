openapi: 3.0.3
paths:
  /rest/{account}/{api}/{version}/@keys:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
      - $ref: '#/components/parameters/version'
    get:
      operationId: listKeys
      tags: [Personal]
      summary: List the caller's personal tokens
      description: Like all of @keys, it needs personalTokens to be enabled, and a caller who signed on with a password.
      parameters:
        - $ref: '#/components/parameters/pagesize'
        - $ref: '#/components/parameters/after'
      responses:
        '200':
          description: One page, newest first
          content: {application/json: {schema: {$ref: '#/components/schemas/KeyPage'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/OtherError'}
    post:
      operationId: createKey
      tags: [Personal]
      summary: Make a personal token
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/NewKey'}}}
      responses:
        '201':
          description: Created
          content: {application/json: {schema: {$ref: '#/components/schemas/IssuedKey'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict'}
        default: {$ref: '#/components/responses/OtherError'}
  /rest/{account}/{api}/{version}/@keys/{id}:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
      - $ref: '#/components/parameters/version'
      - $ref: '#/components/parameters/tokenId'
    delete:
      operationId: deleteKey
      tags: [Personal]
      summary: Delete one of the caller's personal tokens
      responses:
        '204':
          description: Deleted, on every replica
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/OtherError'}
  /rest/{account}/{api}/{version}/@portal:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
      - $ref: '#/components/parameters/version'
    get:
      operationId: getPortal
      tags: [Personal]
      summary: The page on which users manage their personal tokens
      security: []
      responses:
        '200':
          description: The page
          content: {text/html: {schema: {type: string}}}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/OtherError'}
  /rest/{account}/{api}/{version}/@portal/settings:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
      - $ref: '#/components/parameters/version'
    get:
      operationId: getPortalSettings
      tags: [Personal]
      summary: Read what the portal needs to know of its API
      security: []
      responses:
        '200':
          description: The settings
          content: {application/json: {schema: {$ref: '#/components/schemas/PortalSettings'}}}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/OtherError'}
components:
  schemas:
    Key:
      type: object
      required: [id, roles, active, createdAt]
      properties:
        id: {type: integer, format: int64}
        name: {type: string, nullable: true}
        roles: {type: array, items: {type: string}}
        expiration: {type: string, format: date-time, nullable: true}
        active: {type: boolean}
        hint: {type: string, nullable: true, description: The last four characters of its value}
        createdAt: {type: string, format: date-time}
        lastUsedAt: {type: string, format: date-time, nullable: true}
    NewKey:
      type: object
      required: [name]
      properties:
        name: {type: string}
        roles: {type: array, items: {type: string}, nullable: true, description: Some of the user's; all by default}
        expiration: {type: string, format: date-time, nullable: true, description: The latest that the API allows by default}
      example: {name: backup script, roles: [Read only]}
    IssuedKey:
      description: A personal token together with its value, which is shown this once
      allOf:
        - $ref: '#/components/schemas/Key'
        - type: object
          required: [apikey]
          properties:
            apikey: {type: string}
    KeyPage:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: '#/components/schemas/Key'}}
        next: {type: string, nullable: true, description: The URL of the next page; null on the last}
    PortalSettings:
      type: object
      required: [title, maxLifetimeSeconds, maxPerUser]
      properties:
        title: {type: string}
        credentialHeader: {type: string, nullable: true}
        maxLifetimeSeconds: {type: integer, format: int32}
        maxPerUser: {type: integer, format: int32}
