openapi: 3.0.3
paths:
  /admin/v1/apis/{account}/{api}/users:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
    get:
      operationId: listUsers
      tags: [Users]
      summary: List users
      description: In order of name.
      parameters:
        - $ref: '#/components/parameters/sysfilter'
        - $ref: '#/components/parameters/sysorder'
        - $ref: '#/components/parameters/pagesize'
        - $ref: '#/components/parameters/after'
        - $ref: '#/components/parameters/userfilter'
      responses:
        '200':
          description: One page
          content: {application/json: {schema: {$ref: '#/components/schemas/UserPage'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/OtherError'}
    post:
      operationId: createUser
      tags: [Users]
      summary: Create a user
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/NewUser'}}}
      responses:
        '201':
          description: Created
          headers: {ETag: {$ref: '#/components/headers/ETag'}, Location: {$ref: '#/components/headers/Location'}}
          content: {application/json: {schema: {$ref: '#/components/schemas/User'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict'}
        default: {$ref: '#/components/responses/OtherError'}
  /admin/v1/apis/{account}/{api}/users/{name}:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
      - $ref: '#/components/parameters/name'
    get:
      operationId: getUser
      tags: [Users]
      summary: Read a user
      responses:
        '200':
          description: The user
          headers: {ETag: {$ref: '#/components/headers/ETag'}}
          content: {application/json: {schema: {$ref: '#/components/schemas/User'}}}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/OtherError'}
    patch:
      operationId: updateUser
      tags: [Users]
      summary: Change some fields of a user
      parameters:
        - $ref: '#/components/parameters/ifMatch'
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/UserPatch'}}}
      responses:
        '200':
          description: Changed, and in force on every replica
          headers: {ETag: {$ref: '#/components/headers/ETag'}}
          content: {application/json: {schema: {$ref: '#/components/schemas/User'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict'}
        '412': {$ref: '#/components/responses/Stale'}
        default: {$ref: '#/components/responses/OtherError'}
    delete:
      operationId: deleteUser
      tags: [Users]
      summary: Delete a user
      description: Also ends the user's sign-on and Basic tokens.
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
    User:
      type: object
      required: [name, active, roles, globals]
      properties:
        name: {type: string, description: No colon; unique ignoring case}
        fullName: {type: string, nullable: true}
        email: {type: string, nullable: true}
        active: {type: boolean, description: True by default}
        roles: {type: array, items: {type: string}, description: Role names}
        globals: {type: object, additionalProperties: {type: string}, description: 'Name/value pairs for the back end, at most 4 KB'}
        tokenLifetimeSeconds: {type: integer, format: int32, nullable: true, description: Null for that of the API}
      example: {name: ada, email: ada@example.com, active: true, roles: [Clerk], globals: {region: EU}}
    NewUser:
      type: object
      description: It needs a password or a passwordHash.
      required: [name]
      properties: &writableUser
        name: {type: string, description: No colon; unique ignoring case}
        password: {type: string, format: password, minLength: 8, maxLength: 1024, description: Never in a reply}
        passwordHash: {type: string, description: 'In place of password: a bcrypt or Argon2 hash. Never in a reply.'}
        fullName: {type: string, nullable: true}
        email: {type: string, nullable: true}
        active: {type: boolean, description: True by default}
        roles: {type: array, items: {type: string}, nullable: true, description: Role names}
        globals: {type: object, additionalProperties: {type: string}, nullable: true, description: 'Name/value pairs for the back end, at most 4 KB'}
        tokenLifetimeSeconds: {type: integer, format: int32, nullable: true, description: Null for that of the API}
      example: {name: ada, password: correct horse, roles: [Clerk], globals: {region: EU}}
    UserPatch:
      type: object
      description: A JSON Merge Patch. Absent fields stay, and null resets a field that allows it.
      properties: *writableUser
      example: {active: false}
    UserPage:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: '#/components/schemas/User'}}
        next: {type: string, nullable: true, description: The URL of the next page; null on the last}
