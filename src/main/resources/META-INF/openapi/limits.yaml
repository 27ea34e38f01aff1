openapi: 3.0.3
paths:
  /admin/v1/apis/{account}/{api}/tokens/{id}/limits:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
      - $ref: '#/components/parameters/tokenId'
    get:
      operationId: listTokenLimits
      tags: [Tokens]
      summary: Read what is left of a token's limits
      description: Its own limits, its roles' and its API's, as far as each applies. Reading them counts against none.
      responses:
        '200':
          description: All of them, on one page
          content: {application/json: {schema: {$ref: '#/components/schemas/LimitStatusPage'}}}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/OtherError'}
components:
  schemas:
    Limit:
      type: object
      required: [name, requests, per]
      properties:
        name: {type: string, description: 'Up to 64 letters, digits and _'}
        requests: {type: integer, format: int64, minimum: 0, maximum: 1000000000000}
        per: {$ref: '#/components/schemas/Period'}
        shared: {type: boolean, description: 'On an API or role, one count for all its callers together; false by default'}
      example: {name: burst, requests: 20, per: second}
    Period:
      type: string
      description: Windows follow the calendar in UTC. A lifetime never resets.
      enum: [second, minute, hour, day, month, lifetime]
    LimitStatus:
      type: object
      required: [name, requests, per, remaining]
      properties:
        name: {type: string}
        requests: {type: integer, format: int64}
        per: {$ref: '#/components/schemas/Period'}
        remaining: {type: integer, format: int64, description: 'Exact with one replica, and an estimate with more'}
        resetsAt: {type: string, format: date-time, nullable: true, description: Null for a lifetime limit}
      example: {name: monthly, requests: 100000, per: month, remaining: 99120, resetsAt: '2031-01-01T00:00:00.000Z'}
    LimitStatusPage:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: '#/components/schemas/LimitStatus'}}
        next: {type: string, nullable: true, description: Always null}
