openapi: 3.0.3
paths:
  /rest/{account}/{api}/{version}/@authentication:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
      - $ref: '#/components/parameters/version'
    post:
      operationId: authenticate
      tags: [Protocol]
      summary: Sign on, change a password, or revalidate or disable a token
      security: []
      parameters:
        - name: enablePasswordChange
          in: query
          description: Must be true to send new_password. Also spelt `enablePasswordChange!`.
          schema: {type: boolean}
      requestBody:
        required: true
        description: Read as JSON whatever its content type. A form post also works.
        content:
          application/json:
            schema: {$ref: '#/components/schemas/AuthenticationRequest'}
            examples:
              signOn: {summary: Sign on, value: {username: demo, password: Password}}
              revalidate: {summary: Revalidate, value: {apikey: 0f1e2d3c4b5a69788796a5b4c3d2e1f0}}
              disable: {summary: Disable, value: {apikey: 0f1e2d3c4b5a69788796a5b4c3d2e1f0, disable: true}}
              changePassword:
                summary: Change the password
                value: {username: demo, password: Password, new_password: correct horse}
      responses:
        '200':
          description: The token; after a disable, only apikey and disabled
          content: {application/json: {schema: {$ref: '#/components/schemas/Authentication'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '429': {$ref: '#/components/responses/Throttled'}
        default: {$ref: '#/components/responses/OtherError'}
  /rest/{account}/{api}/{version}/@whoami:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
      - $ref: '#/components/parameters/version'
    get:
      operationId: whoAmI
      tags: [Protocol]
      summary: Describe the caller's own token
      security: [{bearer: []}, {basic: []}, {apiKey: []}, {urlToken: []}]
      responses:
        '200':
          description: The caller
          content: {application/json: {schema: {$ref: '#/components/schemas/Caller'}}}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '429': {$ref: '#/components/responses/Throttled'}
        default: {$ref: '#/components/responses/OtherError'}
  /rest/{account}/{api}/{version}/@heartbeat:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
      - $ref: '#/components/parameters/version'
    get:
      operationId: heartbeat
      tags: [Protocol]
      summary: Check that the API answers
      security: []
      responses:
        '200':
          description: It does
          content: {application/json: {schema: {$ref: '#/components/schemas/Heartbeat'}}}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/OtherError'}
  /rest/{account}/{api}/{version}/@login_info:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
      - $ref: '#/components/parameters/version'
    get:
      operationId: getLoginInfo
      tags: [Protocol]
      summary: Describe the sign-on form of the API's provider
      security: []
      responses:
        '200':
          description: The form
          content: {application/json: {schema: {$ref: '#/components/schemas/LoginInfo'}}}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/OtherError'}
  /rest/{account}/{api}/{version}/@license:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
      - $ref: '#/components/parameters/version'
    get:
      operationId: getLicense
      tags: [Protocol]
      summary: Name the licence, which Live API Creator's clients ask for before they sign on
      security: []
      responses:
        '200':
          description: The licence
          content: {application/json: {schema: {$ref: '#/components/schemas/License'}}}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/OtherError'}
components:
  schemas:
    AuthenticationRequest:
      type: object
      description: Either username and password, or apikey. Further fields of a sign-on go to the provider.
      properties:
        username: {type: string}
        password: {type: string, format: password}
        new_password: {type: string, format: password}
        apikey: {type: string}
        disable: {type: boolean}
    Authentication:
      type: object
      required: [apikey]
      properties:
        apikey: {type: string}
        expiration: {type: string, format: date-time, nullable: true}
        userIdentifier: {type: string, nullable: true}
        roleNames: {type: array, items: {type: string}}
        email: {type: string, nullable: true}
        userInfo: {type: object, nullable: true, description: Whatever the provider returns}
        lastLogin: {type: object, nullable: true, description: Whatever the provider returns}
        passwordChanged: {type: boolean}
        disabled: {type: boolean}
      example:
        apikey: 0f1e2d3c4b5a69788796a5b4c3d2e1f0
        expiration: '2030-01-31T12:00:00.000Z'
        userIdentifier: demo
        roleNames: [Full access]
    Caller:
      type: object
      required: [tokenId, roleNames, globals]
      properties:
        tokenId: {type: integer, format: int64}
        userIdentifier: {type: string, nullable: true}
        roleNames: {type: array, items: {type: string}}
        globals: {type: object, additionalProperties: {type: string}}
        expiration: {type: string, format: date-time, nullable: true}
        limits: {type: array, items: {$ref: '#/components/schemas/LimitStatus'}}
      example: {tokenId: 7, userIdentifier: demo, roleNames: [Full access], globals: {region: EU}}
    LoginInfo:
      type: object
      required: [fields, links]
      properties:
        fields: {type: array, items: {$ref: '#/components/schemas/LoginField'}}
        links: {type: array, items: {$ref: '#/components/schemas/LoginLink'}}
      example: {fields: [{name: username, display: User name, type: text, length: 256}], links: []}
    LoginField:
      type: object
      properties:
        name: {type: string}
        display: {type: string}
        description: {type: string, nullable: true}
        type: {type: string, description: 'text, password or number'}
        length: {type: integer, format: int32}
    LoginLink:
      type: object
      properties:
        display: {type: string}
        href: {type: string}
    Heartbeat:
      type: object
      properties:
        status: {type: string}
      example: {status: OK}
    License:
      type: object
      properties:
        company: {type: string}
        license_type: {type: string}
        license_expiration: {type: string}
      example: {company: Latchkey, license_type: Apache-2.0, license_expiration: '9999-12-31T23:59:59.999Z'}
