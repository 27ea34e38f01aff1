openapi: 3.0.3
paths:
  /admin/v1/audit:
    get:
      operationId: listAuditEntries
      tags: [Audit]
      summary: List the audit trail
      description: Newest first. It has the entries of the APIs that the caller can read whole.
      parameters:
        - $ref: '#/components/parameters/sysfilter'
        - $ref: '#/components/parameters/sysorder'
        - $ref: '#/components/parameters/pagesize'
        - $ref: '#/components/parameters/after'
      responses:
        '200':
          description: One page
          content: {application/json: {schema: {$ref: '#/components/schemas/AuditEntryPage'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        default: {$ref: '#/components/responses/OtherError'}
  /admin/v1/providers:
    get:
      operationId: listProviders
      tags: [Providers]
      summary: List the installed provider types
      responses:
        '200':
          description: All of them, on one page
          content: {application/json: {schema: {$ref: '#/components/schemas/ProviderPage'}}}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        default: {$ref: '#/components/responses/OtherError'}
  /admin/v1/rights:
    get:
      operationId: getOwnRights
      tags: [Roles]
      summary: Read what the caller may manage
      responses:
        '200':
          description: The grants of all its roles, on the paths below /admin/v1
          content: {application/json: {schema: {$ref: '#/components/schemas/OwnRights'}}}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        default: {$ref: '#/components/responses/OtherError'}
components:
  schemas:
    OwnRights:
      type: object
      required: [administrator, grants]
      properties:
        administrator: {type: boolean, description: Whether it has the role Administrator}
        grants: {type: array, items: {$ref: '#/components/schemas/Grant'}}
    AuditEntry:
      type: object
      required: [id, at, actor, action, outcome]
      properties:
        id: {type: integer, format: int64}
        at: {type: string, format: date-time}
        actor: {type: string}
        address: {type: string, nullable: true}
        action: {type: string}
        api: {type: string, nullable: true, description: account/name}
        target: {type: string, nullable: true}
        outcome: {type: string, enum: [success, failure]}
        detail: {type: string, nullable: true, description: 'For an edit, the names of the fields that changed'}
      example:
        {id: 41, at: '2030-01-31T12:00:00.000Z', actor: admin, address: 192.0.2.7, action: token.create, api: acme/orders,
         target: '7', outcome: success}
    AuditEntryPage:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: '#/components/schemas/AuditEntry'}}
        next: {type: string, nullable: true, description: The URL of the next page; null on the last}
    Provider:
      type: object
      required: [type, description, settings, extraSettings]
      properties:
        type: {type: string}
        description: {type: string}
        settings: {type: array, items: {$ref: '#/components/schemas/ProviderSetting'}}
        extraSettings: {type: boolean, description: Whether it also takes settings that are not listed}
      example: {type: built-in, description: Users that Latchkey stores, settings: [], extraSettings: false}
    ProviderSetting:
      type: object
      required: [name, label, description, kind, required, secret]
      properties:
        name: {type: string}
        label: {type: string}
        description: {type: string}
        kind: {type: string, enum: [text, secret, number, boolean, multiline, script]}
        required: {type: boolean}
        secret: {type: boolean, description: Whether it is write only}
        defaultValue: {type: string, nullable: true}
    ProviderPage:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: '#/components/schemas/Provider'}}
        next: {type: string, nullable: true, description: The URL of the next page; null on the last}
