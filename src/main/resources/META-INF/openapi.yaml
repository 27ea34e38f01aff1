# What the files in openapi/ share. Quarkus merges them all into the description served at /q/openapi.
openapi: 3.0.3
info:
  title: Latchkey
  version: v1
  description: >-
    Authentication tokens in front of an HTTP API. To call the management API under /admin/v1, use HTTP Basic as a user
    of the API abl/admin, or sign on to account abl, api admin, version v2 and send the token.
  license: {name: Apache-2.0, url: 'https://www.apache.org/licenses/LICENSE-2.0'}
tags:
  - {name: Protocol, description: 'Signing on, and what the holder of a token can do with it'}
  - {name: APIs, description: The APIs that Latchkey protects}
  - {name: Roles, description: What callers may do}
  - {name: Users, description: Users of the built-in provider}
  - {name: Tokens, description: 'Creating, rotating and disabling tokens'}
  - {name: Personal, description: The tokens that users make for themselves}
  - {name: Issuers, description: Trusted issuers of JWTs}
  - {name: OAuth, description: The token endpoint and discovery}
  - {name: Usage, description: 'Who uses an API, and how much'}
  - {name: Definitions, description: An API as one document}
  - {name: Filters, description: Named filters for the lists of one API}
  - {name: Audit, description: 'Who changed what, and who signed on'}
  - {name: Providers, description: The ways of checking a sign-on that are installed}
  - {name: Imports, description: Moving from CA Live API Creator}
  - {name: Gateway, description: Checks that gateways and OAuth clients ask for}
security:
  - bearer: []
  - basic: []
  - apiKey: []
components:
  securitySchemes:
    bearer:
      type: http
      scheme: bearer
      description: 'A token. `Authorization: CALiveAPICreator <token>:1` means the same.'
    basic: {type: http, scheme: basic, description: 'A name and password, where the API has basicEnabled'}
    apiKey: {type: apiKey, in: header, name: X-API-Key, description: A token}
    urlToken: {type: apiKey, in: query, name: auth, description: 'A token, on GET only and where the API has urlTokenEnabled'}
  parameters:
    account: {name: account, in: path, required: true, schema: {type: string}, example: default}
    api: {name: api, in: path, required: true, schema: {type: string}, example: demo}
    version: {name: version, in: path, required: true, schema: {type: string}, example: v1}
    name: {name: name, in: path, required: true, schema: {type: string}}
    tokenId: {name: id, in: path, required: true, schema: {type: integer, format: int64}}
    ifMatch:
      name: If-Match
      in: header
      description: The ETag last seen. If the item has changed since, the request is refused.
      schema: {type: string}
    sysfilter:
      name: sysfilter
      in: query
      description: >-
        Filters such as `equal(name:'ci')`, all of which must match. The operators are equal, notequal, less, lessequal,
        greater, greaterequal, like and notlike. The suffix `_uc` ignores case, `_or` joins the pairs with OR, and
        `_uc_or` does both.
      schema: {type: array, items: {type: string}}
    userfilter:
      name: userfilter
      in: query
      description: Named filters with their arguments, such as `byName(name:'ci%')`
      schema: {type: array, items: {type: string}}
    sysorder:
      name: sysorder
      in: query
      description: Up to three fields, such as `(name:asc,createdAt:desc)`
      schema: {type: string}
    pagesize:
      name: pagesize
      in: query
      description: Ten for tokens and 100 for other lists, by default
      schema: {type: integer, format: int32, minimum: 1, maximum: 1000}
    after:
      name: after
      in: query
      description: Where to continue. Take it from the previous page's `next`, and keep the other parameters the same.
      schema: {type: string}
  headers:
    ETag: {description: For If-Match, schema: {type: string}}
    Location: {description: The URL of the new item, schema: {type: string}}
  responses:
    BadInput:
      description: Bad input; nothing was changed
      content:
        application/json:
          schema: {$ref: '#/components/schemas/Problem'}
          example: {statusCode: 400, errorCode: 4001, errorMessage: 'roles[0]: there is no role Clark', field: 'roles[0]'}
    NotSignedOn:
      description: No usable credential (4011), token refused (4012) or sign-on refused (4013)
      headers:
        WWW-Authenticate: {schema: {type: string}}
      content:
        application/json:
          schema: {$ref: '#/components/schemas/Problem'}
          example: {statusCode: 401, errorCode: 4012, errorMessage: 'Auth Token cannot be accepted: Auth Token is disabled'}
    Forbidden:
      description: No role allows this, or the token may not be used from this address (4031)
      content: {application/json: {schema: {$ref: '#/components/schemas/Problem'}}}
    NotFound:
      description: There is no such API or item (4040)
      content: {application/json: {schema: {$ref: '#/components/schemas/Problem'}}}
    Conflict:
      description: A duplicate, or a change that would leave no administrator (4091)
      content: {application/json: {schema: {$ref: '#/components/schemas/Problem'}}}
    Stale:
      description: The item has changed since the ETag in If-Match (4121)
      content: {application/json: {schema: {$ref: '#/components/schemas/Problem'}}}
    Throttled:
      description: Too many failed sign-ons (4291)
      headers:
        Retry-After: {description: Seconds to wait, schema: {type: integer}}
      content: {application/json: {schema: {$ref: '#/components/schemas/Problem'}}}
    OtherError:
      description: >-
        Body too large (413), wrong content type (415), too many failed sign-ons or a limit used up (429), or could not check because of
        the database, a provider or overload (503)
      content: {application/json: {schema: {$ref: '#/components/schemas/Problem'}}}
  schemas:
    Problem:
      type: object
      required: [statusCode, errorCode, errorMessage]
      properties:
        statusCode: {type: integer, format: int32}
        errorCode: {type: integer, format: int32}
        errorMessage: {type: string}
        field: {type: string, description: 'The field at fault, as a path such as grants[0].resource'}
