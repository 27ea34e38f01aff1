openapi: 3.0.3
paths:
  /admin/v1/apis/{account}/{api}/definition:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
    get:
      operationId: getDefinition
      tags: [Definitions]
      summary: Read an API as one document
      description: It leaves out secrets, hashes, fields that have their default, and tokens that no definition made.
      responses:
        '200':
          description: The definition, as YAML if Accept asks for that
          content:
            application/json: {schema: {$ref: '#/components/schemas/Definition'}}
            application/yaml: {schema: {type: string}}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/OtherError'}
    put:
      operationId: applyDefinition
      tags: [Definitions]
      summary: Create an API, or bring it to the state that a document describes
      description: It is applied whole or not at all, and never undoes a revocation.
      parameters:
        - {name: dryRun, in: query, description: Give the same reply and change nothing, schema: {type: boolean}}
        - {name: prune, in: query, description: Delete what an earlier definition made and this one's lists lack, schema: {type: boolean}}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: '#/components/schemas/Definition'}}
          application/yaml: {schema: {type: string}}
      responses:
        '200':
          description: Applied, and in force on every replica
          content: {application/json: {schema: {$ref: '#/components/schemas/Applied'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '409': {$ref: '#/components/responses/Conflict'}
        default: {$ref: '#/components/responses/OtherError'}
  /schemas/definition.json:
    get:
      operationId: getDefinitionSchema
      tags: [Definitions]
      summary: Read the JSON Schema of a definition
      security: []
      responses:
        '200':
          description: The schema, in draft 7
          content: {application/json: {schema: {type: object, additionalProperties: true}}}
        default: {$ref: '#/components/responses/OtherError'}
components:
  schemas:
    Definition:
      type: object
      description: The fields of an API, and its lists roles, filters, issuers, users and tokens. See /schemas/definition.json.
      additionalProperties: true
      example: {upstream: 'http://orders:3000', roles: [{name: Partner, grants: [{resource: orders/**, permissions: [read]}]}]}
    Applied:
      type: object
      required: [changes, warnings]
      properties:
        changes: {type: array, items: {$ref: '#/components/schemas/Change'}}
        warnings: {type: array, items: {type: string}, description: What stays revoked although the document says otherwise}
    Change:
      type: object
      required: [action, kind, name, fields]
      properties:
        action: {type: string, description: 'create, update or delete'}
        kind: {type: string, description: 'api, role, filter, issuer, user or token'}
        name: {type: string}
        fields: {type: array, items: {type: string}, description: Those that an update changed}
