openapi: 3.0.3
paths:
  /admin/v1/imports:
    post:
      operationId: importApi
      tags: [Imports]
      summary: Import an API from CA Live API Creator
      description: >-
        Creates the API with its settings, roles, users and tokens, all or nothing. Tokens keep their values and users
        their passwords. A role gets only what it was certainly allowed. A repeat adds what is new and changes nothing
        else.
      parameters:
        - name: account
          in: query
          required: true
          description: The account to create the API in, which follows /rest/ in the URLs that clients use
          schema: {type: string}
          example: default
        - name: dryRun
          in: query
          description: Report what would happen, and change nothing
          schema: {type: boolean, default: false}
        - name: encoding
          in: query
          description: The code page of files that are not in Unicode. Without it they are read as windows-1252.
          schema: {type: string}
          example: windows-1250
      requestBody:
        required: true
        description: A zip, the single JSON file or the older project array. Its content decides, not its type.
        content:
          application/zip: {schema: {type: string, format: binary}}
          application/json: {schema: {type: string, format: binary}}
      responses:
        '200':
          description: What was imported, what was not, and what to review
          content: {application/json: {schema: {$ref: '#/components/schemas/ImportReport'}}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '409': {$ref: '#/components/responses/Conflict'}
        '413':
          description: Past 50 MB, 200 MB unpacked or 100,000 entries
          content: {application/json: {schema: {$ref: '#/components/schemas/Problem'}}}
        '415':
          description: Neither a zip nor JSON by its Content-Type
          content: {application/json: {schema: {$ref: '#/components/schemas/Problem'}}}
        default: {$ref: '#/components/responses/OtherError'}
components:
  schemas:
    ImportReport:
      type: object
      required: [dryRun, api, imported, skipped, review]
      properties:
        dryRun: {type: boolean}
        api: {type: string, description: account/name, example: default/shop}
        imported: {type: array, items: {$ref: '#/components/schemas/ImportedItem'}}
        skipped: {type: array, items: {$ref: '#/components/schemas/ImportRemark'}}
        review:
          type: array
          description: Where access is now narrower than it was, or something had to be assumed
          items: {$ref: '#/components/schemas/ImportRemark'}
    ImportedItem:
      type: object
      required: [kind, name]
      properties:
        kind: {type: string, description: 'api, role, user or token'}
        name: {type: string}
        note: {type: string, nullable: true}
    ImportRemark:
      type: object
      required: [kind, name, reason]
      properties:
        kind: {type: string, description: 'api, role, user, token, file, or a kind of the vendor''s such as data source'}
        name: {type: string}
        reason: {type: string}
