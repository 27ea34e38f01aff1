openapi: 3.0.3
paths:
  /admin/v1/apis/{account}/{api}/usage:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
    get:
      operationId: getUsage
      tags: [Usage]
      summary: Read the requests of an API, a token or a user over time
      parameters:
        - $ref: '#/components/parameters/from'
        - $ref: '#/components/parameters/to'
        - $ref: '#/components/parameters/step'
        - {name: token, in: query, description: A token's id, schema: {type: integer, format: int64}}
        - {name: user, in: query, description: A user identifier, schema: {type: string}}
      responses:
        '200':
          description: One point for each step, quiet ones too
          content:
            application/json: {schema: {$ref: '#/components/schemas/Usage'}}
            text/csv: {schema: {type: string}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/OtherError'}
  /admin/v1/apis/{account}/{api}/usage/top:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
    get:
      operationId: listBusiestCallers
      tags: [Usage]
      summary: List the busiest tokens or users
      description: Ten to a page by default. As CSV it has every caller, unless pagesize is given.
      parameters:
        - $ref: '#/components/parameters/from'
        - $ref: '#/components/parameters/to'
        - $ref: '#/components/parameters/pagesize'
        - $ref: '#/components/parameters/after'
        - {name: by, in: query, schema: {type: string, enum: [token, user], default: token}}
      responses:
        '200':
          description: One page, the busiest first
          content:
            application/json: {schema: {$ref: '#/components/schemas/BusyCallerPage'}}
            text/csv: {schema: {type: string}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/OtherError'}
  /admin/v1/apis/{account}/{api}/usage/attention:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
    get:
      operationId: getAttention
      tags: [Usage]
      summary: List the tokens and callers that need attention
      responses:
        '200':
          description: The five most pressing of each kind
          content: {application/json: {schema: {$ref: '#/components/schemas/Attention'}}}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/OtherError'}
  /rest/{account}/{api}/{version}/@usage:
    parameters:
      - $ref: '#/components/parameters/account'
      - $ref: '#/components/parameters/api'
      - $ref: '#/components/parameters/version'
    get:
      operationId: getOwnUsage
      tags: [Usage]
      summary: Read the caller's own requests over time
      description: Those of its user, or of its token if it has no user.
      parameters:
        - $ref: '#/components/parameters/from'
        - $ref: '#/components/parameters/to'
        - $ref: '#/components/parameters/step'
      responses:
        '200':
          description: One point for each step, quiet ones too
          content:
            application/json: {schema: {$ref: '#/components/schemas/Usage'}}
            text/csv: {schema: {type: string}}
        '400': {$ref: '#/components/responses/BadInput'}
        '401': {$ref: '#/components/responses/NotSignedOn'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/OtherError'}
components:
  parameters:
    from:
      name: from
      in: query
      description: By default 24 hours before `to`, or 30 days for the step day. The range is widened to whole steps in UTC.
      schema: {type: string, format: date-time}
    to: {name: to, in: query, description: Not included; now by default, schema: {type: string, format: date-time}}
    step:
      name: step
      in: query
      description: Minutes are kept for 2 days and only for a whole API, hours for 14 days, and days for 400.
      schema: {type: string, enum: [minute, hour, day]}
  schemas:
    Usage:
      type: object
      required: [step, total, points]
      properties:
        step: {type: string}
        total: {$ref: '#/components/schemas/Counts'}
        points: {type: array, items: {$ref: '#/components/schemas/Point'}}
    Counts:
      type: object
      description: Limited is a 429 from a limit, and refused any other 4xx.
      required: [allowed, limited, refused]
      properties:
        allowed: {type: integer, format: int64}
        limited: {type: integer, format: int64}
        refused: {type: integer, format: int64}
    Point:
      type: object
      required: [at, allowed, limited, refused]
      properties:
        at: {type: string, format: date-time, description: The start of the step}
        allowed: {type: integer, format: int64}
        limited: {type: integer, format: int64}
        refused: {type: integer, format: int64}
    BusyCaller:
      type: object
      required: [allowed, limited, refused]
      properties:
        token: {type: integer, format: int64, nullable: true, description: Its id; null in a list of users}
        name: {type: string, nullable: true, description: The token's; null once it is deleted}
        user: {type: string, nullable: true}
        allowed: {type: integer, format: int64}
        limited: {type: integer, format: int64}
        refused: {type: integer, format: int64}
    BusyCallerPage:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: '#/components/schemas/BusyCaller'}}
        next: {type: string, nullable: true, description: The URL of the next page; null on the last}
    Attention:
      type: object
      required: [expiring, retired, nearQuota, unused]
      properties:
        expiring: {type: array, items: {$ref: '#/components/schemas/TokenNote'}, description: Expire within two weeks}
        retired: {type: array, items: {$ref: '#/components/schemas/TokenNote'}, description: 'Disabled or expired, and tried in the last seven days'}
        nearQuota: {type: array, items: {$ref: '#/components/schemas/QuotaNote'}, description: 'Have used 80% of a daily, monthly or lifetime limit'}
        unused: {type: array, items: {$ref: '#/components/schemas/TokenNote'}, description: Not presented for 90 days}
    TokenNote:
      type: object
      required: [token, active, tries]
      properties:
        token: {type: integer, format: int64}
        name: {type: string, nullable: true}
        user: {type: string, nullable: true}
        active: {type: boolean}
        expiration: {type: string, format: date-time, nullable: true}
        lastUsedAt: {type: string, format: date-time, nullable: true}
        tries: {type: integer, format: int64, description: How often it was presented while retired}
    QuotaNote:
      type: object
      description: It has neither token nor user if callers share the limit.
      required: [limit, per, requests, used]
      properties:
        token: {type: integer, format: int64, nullable: true}
        name: {type: string, nullable: true, description: The token's}
        user: {type: string, nullable: true}
        limit: {type: string}
        per: {type: string}
        requests: {type: integer, format: int64}
        used: {type: integer, format: int64}
