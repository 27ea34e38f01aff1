openapi: 3.0.3
paths:
  /admin/v1/apis/{account}/{api}/tokens:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
    get:
      operationId: listTokens
      tags: [Tokens]
      summary: List tokens
      description: Newest first, and ten to a page by default.
      parameters:
        - $ref: '#/components/parameters/sysfilter'
        - $ref: '#/components/parameters/sysorder'
        - $ref: '#/components/parameters/pagesize'
        - $ref: '#/components/parameters/after'
        - $ref: '#/components/parameters/userfilter'
      responses:
        '200':
          description: One page
          content: {application/json: {schema: {$ref: '#/components/schemas/TokenPage'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/OtherError'}
    post:
      operationId: createToken
      tags: [Tokens]
      summary: Create a token
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/NewToken'}}}
      responses:
        '201':
          description: Created
          headers: {ETag: {$ref: '#/components/headers/ETag'}, Location: {$ref: '#/components/headers/Location'}}
          content: {application/json: {schema: {$ref: '#/components/schemas/IssuedToken'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict'}
        default: {$ref: '#/components/responses/OtherError'}
  /admin/v1/apis/{account}/{api}/tokens/{id}:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
      - $ref: '#/components/parameters/tokenId'
    get:
      operationId: getToken
      tags: [Tokens]
      summary: Read a token
      responses:
        '200':
          description: The token
          headers: {ETag: {$ref: '#/components/headers/ETag'}}
          content: {application/json: {schema: {$ref: '#/components/schemas/Token'}}}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/OtherError'}
    patch:
      operationId: updateToken
      tags: [Tokens]
      summary: Change some fields of a token
      parameters:
        - $ref: '#/components/parameters/ifMatch'
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/TokenPatch'}}}
      responses:
        '200':
          description: Changed, and in force on every replica
          headers: {ETag: {$ref: '#/components/headers/ETag'}}
          content: {application/json: {schema: {$ref: '#/components/schemas/Token'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict'}
        '412': {$ref: '#/components/responses/Stale'}
        default: {$ref: '#/components/responses/OtherError'}
    delete:
      operationId: deleteToken
      tags: [Tokens]
      summary: Delete a token
      parameters:
        - $ref: '#/components/parameters/ifMatch'
      responses:
        '204':
          description: Deleted, on every replica
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict'}
        '412': {$ref: '#/components/responses/Stale'}
        default: {$ref: '#/components/responses/OtherError'}
  /admin/v1/apis/{account}/{api}/tokens/{id}/rotate:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
      - $ref: '#/components/parameters/tokenId'
    post:
      operationId: rotateToken
      tags: [Tokens]
      summary: Give a token a new value
      description: The id and all other fields stay.
      parameters:
        - $ref: '#/components/parameters/ifMatch'
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/Rotation'}}}
      responses:
        '200':
          description: The token with its new value
          headers: {ETag: {$ref: '#/components/headers/ETag'}}
          content: {application/json: {schema: {$ref: '#/components/schemas/IssuedToken'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict'}
        '412': {$ref: '#/components/responses/Stale'}
        default: {$ref: '#/components/responses/OtherError'}
  /admin/v1/apis/{account}/{api}/tokens/disable:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
    post:
      operationId: disableUserTokens
      tags: [Tokens]
      summary: Disable all of one user's tokens
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/TokenOwner'}}}
      responses:
        '200':
          description: Disabled, on every replica
          content: {application/json: {schema: {$ref: '#/components/schemas/DisabledTokens'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict'}
        default: {$ref: '#/components/responses/OtherError'}
components:
  schemas:
    Token:
      type: object
      required: [id, globals, roles, active, selfDisable, allowedAddresses, origin, createdAt]
      properties:
        id: {type: integer, format: int64}
        name: {type: string, nullable: true, description: A token from a sign-on may have none}
        description: {type: string, nullable: true}
        userIdentifier: {type: string, nullable: true}
        expiration: {type: string, format: date-time, nullable: true, description: Null for never}
        globals: {type: object, additionalProperties: {type: string}, description: 'Name/value pairs for the back end, at most 4 KB'}
        roles: {type: array, items: {type: string}, description: Role names}
        active: {type: boolean, description: True by default}
        selfDisable: {type: boolean, description: Whether its holder may disable it; true by default}
        allowedAddresses: {type: array, items: {type: string}, description: CIDR ranges; empty for any address}
        limits: {type: array, items: {$ref: '#/components/schemas/Limit'}}
        hint: {type: string, nullable: true, description: The last four characters of a generated value}
        origin: {type: string, enum: [admin, sign-on, basic]}
        source: {type: string, description: 'How it was made: admin, password, client-credentials, issuer or personal. More may follow.'}
        narrowed: {type: boolean, description: 'Whether its holder chose its roles, so that it never gains one'}
        createdAt: {type: string, format: date-time}
        lastUsedAt: {type: string, format: date-time, nullable: true, description: 'Written in batches, so a little behind'}
      example:
        {id: 7, name: ci, roles: [Clerk], globals: {}, active: true, selfDisable: true, allowedAddresses: [], hint: x9Qe,
         origin: admin, createdAt: '2030-01-31T12:00:00.000Z'}
    NewToken:
      type: object
      required: [name]
      properties: &writableToken
        name: {type: string}
        apikey: {type: string, description: A chosen value of 1 to 128 visible ASCII characters without a colon}
        sha256: {type: string, description: 'In place of apikey: the SHA-256 of the value, in hex or Base64'}
        description: {type: string, nullable: true}
        userIdentifier: {type: string, nullable: true}
        expiration: {type: string, format: date-time, nullable: true, description: Null for never}
        globals: {type: object, additionalProperties: {type: string}, nullable: true, description: 'Name/value pairs for the back end, at most 4 KB'}
        roles: {type: array, items: {type: string}, nullable: true, description: Role names}
        active: {type: boolean, description: True by default}
        selfDisable: {type: boolean, description: Whether its holder may disable it; true by default}
        allowedAddresses: {type: array, items: {type: string}, nullable: true, description: CIDR ranges; empty for any address}
        limits: {type: array, items: {$ref: '#/components/schemas/Limit'}, nullable: true}
      example: {name: ci, roles: [Clerk], expiration: '2031-01-01T00:00:00Z', allowedAddresses: [192.0.2.0/24]}
    TokenPatch:
      type: object
      description: A JSON Merge Patch. Absent fields stay, and null resets a field that allows it.
      properties: *writableToken
      example: {active: false}
    TokenPage:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: '#/components/schemas/Token'}}
        next: {type: string, nullable: true, description: The URL of the next page; null on the last}
    IssuedToken:
      description: A token together with its value, which is shown this once
      allOf:
        - $ref: '#/components/schemas/Token'
        - type: object
          required: [apikey]
          properties:
            apikey: {type: string, description: Empty for a token that was given by its sha256}
    Rotation:
      type: object
      properties:
        graceSeconds: {type: integer, format: int32, minimum: 0, description: How long the old value still works; 0 by default}
        apikey: {type: string, description: A chosen value in place of a generated one}
      example: {graceSeconds: 3600}
    TokenOwner:
      type: object
      required: [userIdentifier]
      properties:
        userIdentifier: {type: string}
      example: {userIdentifier: ada}
    DisabledTokens:
      type: object
      required: [disabled]
      properties:
        disabled: {type: integer, format: int32, description: How many were active until now}
      example: {disabled: 3}
