openapi: 3.0.3
paths:
  /admin/v1/apis:
    get:
      operationId: listApis
      tags: [APIs]
      summary: List APIs
      description: Those of which the caller can read something, in order of account and name.
      parameters:
        - $ref: '#/components/parameters/sysfilter'
        - $ref: '#/components/parameters/sysorder'
        - $ref: '#/components/parameters/pagesize'
        - $ref: '#/components/parameters/after'
      responses:
        '200':
          description: One page
          content: {application/json: {schema: {$ref: '#/components/schemas/ApiPage'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        default: {$ref: '#/components/responses/OtherError'}
    post:
      operationId: createApi
      tags: [APIs]
      summary: Create an API
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/NewApi'}}}
      responses:
        '201':
          description: Created
          headers: {ETag: {$ref: '#/components/headers/ETag'}, Location: {$ref: '#/components/headers/Location'}}
          content: {application/json: {schema: {$ref: '#/components/schemas/Api'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '409': {$ref: '#/components/responses/Conflict'}
        default: {$ref: '#/components/responses/OtherError'}
  /admin/v1/apis/{account}/{api}:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
    get:
      operationId: getApi
      tags: [APIs]
      summary: Read an API
      responses:
        '200':
          description: The API
          headers: {ETag: {$ref: '#/components/headers/ETag'}}
          content: {application/json: {schema: {$ref: '#/components/schemas/Api'}}}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/OtherError'}
    patch:
      operationId: updateApi
      tags: [APIs]
      summary: Change some fields of an API
      parameters:
        - $ref: '#/components/parameters/ifMatch'
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/ApiPatch'}}}
      responses:
        '200':
          description: Changed, and in force on every replica
          headers: {ETag: {$ref: '#/components/headers/ETag'}}
          content: {application/json: {schema: {$ref: '#/components/schemas/Api'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict'}
        '412': {$ref: '#/components/responses/Stale'}
        default: {$ref: '#/components/responses/OtherError'}
    delete:
      operationId: deleteApi
      tags: [APIs]
      summary: Delete an API
      description: Also deletes its roles, users, tokens and filters.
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
components:
  schemas:
    Api:
      type: object
      required: [account, name, versions, active, provider, basicEnabled, urlTokenEnabled, tokenLifetimeSeconds, corsOrigins]
      properties:
        account: {type: string, description: 'Letters, digits, dots, _ and -'}
        name: {type: string, description: 'Letters, digits, dots, _ and -'}
        title: {type: string, nullable: true}
        versions: {type: array, items: {type: string}, description: The version segments it answers to; v1 by default}
        active: {type: boolean, description: False refuses every credential}
        provider: {$ref: '#/components/schemas/ProviderChoice'}
        basicEnabled: {type: boolean, description: True by default}
        realm: {type: string, nullable: true, description: Of the Basic challenge}
        urlTokenEnabled: {type: boolean, description: Accept the auth parameter on GET; false by default}
        tokenLifetimeSeconds: {type: integer, format: int32, description: Of sign-on and Basic tokens; 86400 by default}
        tokenPrefix: {type: string, nullable: true, description: Makes generated values recognisable to secret scanners}
        upstream: {type: string, nullable: true, description: Where allowed requests are proxied to}
        gatewayPrefix: {type: string, nullable: true, description: What forward-auth removes from the original path}
        corsOrigins: {type: array, items: {type: string}, description: Origins whose pages may call the API}
        credentialHeader: {type: string, nullable: true, description: The one header that holds the token}
        upstreamHeaderNames: {type: array, items: {type: string}, description: The names in the write-only upstreamHeaders}
        limits: {type: array, items: {$ref: '#/components/schemas/Limit'}}
        publicUrl: {type: string, nullable: true, description: 'The URL by which clients know the API, if a gateway gives it another'}
        personalTokens: {$ref: '#/components/schemas/PersonalTokens'}
      example:
        {account: acme, name: orders, title: Orders, versions: [v1], active: true, provider: {type: built-in, settings: {}},
         basicEnabled: true, urlTokenEnabled: false, tokenLifetimeSeconds: 86400, corsOrigins: []}
    NewApi:
      type: object
      required: [account, name]
      properties: &writableApi
        account: {type: string, description: 'Letters, digits, dots, _ and -'}
        name: {type: string, description: 'Letters, digits, dots, _ and -'}
        title: {type: string, nullable: true}
        versions: {type: array, items: {type: string}, nullable: true, description: The version segments it answers to; v1 by default}
        active: {type: boolean, description: False refuses every credential}
        provider: {$ref: '#/components/schemas/ProviderChoice'}
        basicEnabled: {type: boolean, description: True by default}
        realm: {type: string, nullable: true, description: Of the Basic challenge}
        urlTokenEnabled: {type: boolean, description: Accept the auth parameter on GET; false by default}
        tokenLifetimeSeconds: {type: integer, format: int32, description: Of sign-on and Basic tokens; 86400 by default}
        tokenPrefix: {type: string, nullable: true, description: Makes generated values recognisable to secret scanners}
        upstream: {type: string, nullable: true, description: Where allowed requests are proxied to}
        gatewayPrefix: {type: string, nullable: true, description: What forward-auth removes from the original path}
        corsOrigins: {type: array, items: {type: string}, nullable: true, description: Origins whose pages may call the API}
        credentialHeader: {type: string, nullable: true, description: "The one header that holds the token. Authorization is then the back end's."}
        upstreamHeaders:
          type: object
          additionalProperties: {type: string, nullable: true}
          nullable: true
          description: Headers that the proxy adds for the upstream. Write only. Send them again when the upstream gets a new address.
        limits: {type: array, items: {$ref: '#/components/schemas/Limit'}, nullable: true}
        publicUrl: {type: string, nullable: true, description: 'The URL by which clients know the API, if a gateway gives it another'}
        personalTokens: {$ref: '#/components/schemas/PersonalTokens'}
      example: {account: acme, name: orders, title: Orders}
    ApiPatch:
      type: object
      description: A JSON Merge Patch. Absent fields stay, and null resets a field that allows it.
      properties: *writableApi
      example: {tokenLifetimeSeconds: 3600}
    ApiPage:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: '#/components/schemas/Api'}}
        next: {type: string, nullable: true, description: The URL of the next page; null on the last}
    ProviderChoice:
      type: object
      description: Who checks sign-ons. A patch merges the settings, unless it changes the type, when it replaces them.
      properties:
        type: {type: string, description: A type from listProviders; built-in by default}
        settings: {type: object, additionalProperties: {type: string, nullable: true}, nullable: true, description: Secret settings are left out of replies}
    PersonalTokens:
      type: object
      description: Whether users may make their own tokens. A patch merges its fields.
      properties:
        enabled: {type: boolean, description: False by default}
        maxLifetimeSeconds: {type: integer, format: int32, description: 90 days by default}
        maxPerUser: {type: integer, format: int32, description: '20 by default, and at most 1000'}
