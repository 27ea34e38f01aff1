openapi: 3.0.3
paths:
  /admin/v1/apis/{account}/{api}/roles:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
    get:
      operationId: listRoles
      tags: [Roles]
      summary: List roles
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
          content: {application/json: {schema: {$ref: '#/components/schemas/RolePage'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/OtherError'}
    post:
      operationId: createRole
      tags: [Roles]
      summary: Create a role
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/NewRole'}}}
      responses:
        '201':
          description: Created
          headers: {ETag: {$ref: '#/components/headers/ETag'}, Location: {$ref: '#/components/headers/Location'}}
          content: {application/json: {schema: {$ref: '#/components/schemas/Role'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict'}
        default: {$ref: '#/components/responses/OtherError'}
  /admin/v1/apis/{account}/{api}/roles/{name}:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
      - $ref: '#/components/parameters/name'
    get:
      operationId: getRole
      tags: [Roles]
      summary: Read a role
      responses:
        '200':
          description: The role
          headers: {ETag: {$ref: '#/components/headers/ETag'}}
          content: {application/json: {schema: {$ref: '#/components/schemas/Role'}}}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/OtherError'}
    patch:
      operationId: updateRole
      tags: [Roles]
      summary: Change some fields of a role
      parameters:
        - $ref: '#/components/parameters/ifMatch'
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/RolePatch'}}}
      responses:
        '200':
          description: Changed, and in force on every replica
          headers: {ETag: {$ref: '#/components/headers/ETag'}}
          content: {application/json: {schema: {$ref: '#/components/schemas/Role'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict'}
        '412': {$ref: '#/components/responses/Stale'}
        default: {$ref: '#/components/responses/OtherError'}
    delete:
      operationId: deleteRole
      tags: [Roles]
      summary: Delete a role
      description: Users and tokens lose the role at once. A later role of the same name is not given to them.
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
    Role:
      type: object
      required: [name, grants]
      properties:
        name: {type: string}
        description: {type: string, nullable: true}
        grants: {type: array, items: {$ref: '#/components/schemas/Grant'}}
        limits: {type: array, items: {$ref: '#/components/schemas/Limit'}}
      example: {name: Clerk, description: Reads orders, grants: [{resource: orders/**, permissions: [read]}]}
    NewRole:
      type: object
      required: [name]
      properties: &writableRole
        name: {type: string}
        description: {type: string, nullable: true}
        grants: {type: array, items: {$ref: '#/components/schemas/Grant'}, nullable: true}
        limits: {type: array, items: {$ref: '#/components/schemas/Limit'}, nullable: true}
      example: {name: Clerk, grants: [{resource: orders/**, permissions: [read]}]}
    RolePatch:
      type: object
      description: A JSON Merge Patch. Absent fields stay, and null resets a field that allows it.
      properties: *writableRole
      example: {description: Reads orders}
    RolePage:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: '#/components/schemas/Role'}}
        next: {type: string, nullable: true, description: The URL of the next page; null on the last}
    Grant:
      type: object
      required: [resource, permissions]
      properties:
        resource: {type: string, description: 'A path pattern, where * is one segment and ** any number'}
        permissions: {type: array, items: {$ref: '#/components/schemas/Permission'}}
    Permission:
      type: string
      description: read is GET and the other safe methods; insert is POST; update is PUT and PATCH; delete is DELETE. Any other method needs all four.
      enum: [read, insert, update, delete]
