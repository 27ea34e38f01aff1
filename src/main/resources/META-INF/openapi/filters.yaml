openapi: 3.0.3
paths:
  /admin/v1/apis/{account}/{api}/filters:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
    get:
      operationId: listFilters
      tags: [Filters]
      summary: List named filters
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
          content: {application/json: {schema: {$ref: '#/components/schemas/FilterPage'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/OtherError'}
    post:
      operationId: createFilter
      tags: [Filters]
      summary: Create a named filter
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/NewFilter'}}}
      responses:
        '201':
          description: Created
          headers: {ETag: {$ref: '#/components/headers/ETag'}, Location: {$ref: '#/components/headers/Location'}}
          content: {application/json: {schema: {$ref: '#/components/schemas/Filter'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict'}
        default: {$ref: '#/components/responses/OtherError'}
  /admin/v1/apis/{account}/{api}/filters/{name}:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
      - $ref: '#/components/parameters/name'
    get:
      operationId: getFilter
      tags: [Filters]
      summary: Read a named filter
      responses:
        '200':
          description: The named filter
          headers: {ETag: {$ref: '#/components/headers/ETag'}}
          content: {application/json: {schema: {$ref: '#/components/schemas/Filter'}}}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/OtherError'}
    patch:
      operationId: updateFilter
      tags: [Filters]
      summary: Change some fields of a named filter
      parameters:
        - $ref: '#/components/parameters/ifMatch'
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/FilterPatch'}}}
      responses:
        '200':
          description: Changed, and in force on every replica
          headers: {ETag: {$ref: '#/components/headers/ETag'}}
          content: {application/json: {schema: {$ref: '#/components/schemas/Filter'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/Conflict'}
        '412': {$ref: '#/components/responses/Stale'}
        default: {$ref: '#/components/responses/OtherError'}
    delete:
      operationId: deleteFilter
      tags: [Filters]
      summary: Delete a named filter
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
    Filter:
      type: object
      required: [name, filter]
      properties:
        name: {type: string}
        filter: {type: string, description: 'A structured filter with {parameters}'}
      example: {name: byName, filter: 'like_uc(name:{name})'}
    NewFilter:
      type: object
      required: [name, filter]
      properties: &writableFilter
        name: {type: string}
        filter: {type: string, description: 'A structured filter with {parameters}'}
      example: {name: byUser, filter: 'equal(userIdentifier:{user}, active:true)'}
    FilterPatch:
      type: object
      description: A JSON Merge Patch. Absent fields stay, and null resets a field that allows it.
      properties: *writableFilter
      example: {filter: 'equal(userIdentifier:{user})'}
    FilterPage:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: '#/components/schemas/Filter'}}
        next: {type: string, nullable: true, description: The URL of the next page; null on the last}
