openapi: 3.1.0
info:
  title: lazypress
  version: 0.1.0
  license:
    name: MIT
    identifier: MIT
servers:
  - url: /
paths:
  /api/v1/render:
    post:
      operationId: render
      summary: Render an archive of sources, and keep nothing
      description: Files that were skipped on the way in are told in the `Lazypress-Warnings` header.
      security:
        - adminToken: []
      parameters:
        - name: format
          in: query
          required: false
          schema:
            default: tar.gz
            type: string
            enum:
              - tar.gz
              - tar
              - zip
        - name: path
          in: query
          required: false
          description: Answer with this one output, such as `/about/`, in place of an archive.
          schema:
            type: string
        - name: dialect
          in: query
          required: false
          schema:
            type: string
            enum:
              - kagami
              - plain
        - name: baseUrl
          in: query
          required: false
          description: Where the site will be hosted. Feeds need it.
          schema:
            type: string
            maxLength: 2048
        - name: strip
          in: query
          required: false
          description: How many wrapping folders to remove. By default one, if there is one and it marks no dialect.
          schema:
            type: integer
            minimum: 0
            maximum: 64
      requestBody:
        description: A tar, tar.gz or zip archive, known by its bytes.
        required: true
        content:
          application/octet-stream:
            schema:
              type: string
              contentMediaType: application/octet-stream
          multipart/form-data:
            schema:
              type: object
              properties:
                file:
                  type: string
                  contentMediaType: application/octet-stream
      responses:
        '200':
          description: The rendered site, or one output.
          content:
            application/gzip: {}
            application/x-tar: {}
            application/zip: {}
            '*/*': {}
        default:
          $ref: '#/components/responses/Problem'
  /api/v1/render/document:
    post:
      operationId: renderDocument
      summary: Render one file as an HTML page
      security:
        - adminToken: []
      parameters:
        - name: name
          in: query
          required: false
          description: The file's name, whose extension picks the markup.
          schema:
            default: document.md
            type: string
            minLength: 1
        - name: fragment
          in: query
          required: false
          description: Answer with the body alone.
          schema:
            default: false
            type: boolean
      requestBody:
        description: The file's text.
        required: true
        content:
          application/octet-stream:
            schema:
              type: string
              contentMediaType: application/octet-stream
      responses:
        '200':
          description: The page.
          content:
            text/html: {}
        default:
          $ref: '#/components/responses/Problem'
  /api/v1/sites:
    get:
      operationId: listSites
      summary: List the sites, by name
      security:
        - adminToken: []
      parameters:
        - name: cursor
          in: query
          required: false
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          required: false
          schema:
            default: 100
            type: integer
            minimum: 1
            maximum: 1000
      responses:
        '200':
          description: A page of sites.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SiteList'
        default:
          $ref: '#/components/responses/Problem'
  /api/v1/sites/{site}:
    get:
      operationId: getSite
      summary: Read a site's settings
      security:
        - adminToken: []
        - deployToken: []
      parameters:
        - name: site
          in: path
          required: true
          schema:
            type: string
      responses:
        '200':
          description: The site.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Site'
        default:
          $ref: '#/components/responses/Problem'
    put:
      operationId: putSite
      summary: Create a site, or replace its settings
      description: A setting that is left out is cleared, except `default`, which stays as it is.
      security:
        - adminToken: []
      parameters:
        - name: site
          in: path
          required: true
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SiteSettings'
      responses:
        '200':
          description: The changed site.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Site'
        '201':
          description: The new site.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Site'
        default:
          $ref: '#/components/responses/Problem'
    patch:
      operationId: patchSite
      summary: Change some settings of a site
      security:
        - adminToken: []
      parameters:
        - name: site
          in: path
          required: true
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SiteSettings'
      responses:
        '200':
          description: The changed site.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Site'
        default:
          $ref: '#/components/responses/Problem'
    delete:
      operationId: deleteSite
      summary: Delete a site with all its revisions
      security:
        - adminToken: []
      parameters:
        - name: site
          in: path
          required: true
          schema:
            type: string
      responses:
        '204':
          description: It is gone.
        default:
          $ref: '#/components/responses/Problem'
  /api/v1/sites/{site}/revisions:
    post:
      operationId: publish
      summary: Publish an archive of sources
      description: Creates the site if need be. The answer comes once the revision is durable.
      security:
        - adminToken: []
        - deployToken: []
      parameters:
        - name: site
          in: path
          required: true
          schema:
            type: string
        - name: activate
          in: query
          required: false
          description: False keeps it a preview.
          schema:
            default: true
            type: boolean
        - name: strip
          in: query
          required: false
          description: How many wrapping folders to remove. By default one, if there is one and it marks no dialect.
          schema:
            type: integer
            minimum: 0
            maximum: 64
      requestBody:
        description: A tar, tar.gz or zip archive, known by its bytes.
        required: true
        content:
          application/octet-stream:
            schema:
              type: string
              contentMediaType: application/octet-stream
          multipart/form-data:
            schema:
              type: object
              properties:
                file:
                  type: string
                  contentMediaType: application/octet-stream
      responses:
        '201':
          description: The new revision.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Revision'
        default:
          $ref: '#/components/responses/Problem'
  /api/v1/sites/{site}/files/{path}:
    get:
      operationId: getFile
      summary: Read one source file
      security:
        - adminToken: []
        - deployToken: []
      parameters:
        - name: site
          in: path
          required: true
          schema:
            type: string
        - name: path
          in: path
          required: true
          schema:
            type: string
        - name: revision
          in: query
          required: false
          description: A revision's id. By default, the live one.
          schema:
            type: string
      responses:
        '200':
          description: The file's bytes.
          content:
            '*/*': {}
        default:
          $ref: '#/components/responses/Problem'
    put:
      operationId: putFile
      summary: Write one source file, as a new live revision
      security:
        - adminToken: []
        - deployToken: []
      parameters:
        - name: site
          in: path
          required: true
          schema:
            type: string
        - name: path
          in: path
          required: true
          schema:
            type: string
      requestBody:
        description: The file's bytes.
        required: true
        content:
          application/octet-stream:
            schema:
              type: string
              contentMediaType: application/octet-stream
      responses:
        '201':
          description: The new revision.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Revision'
        default:
          $ref: '#/components/responses/Problem'
    delete:
      operationId: deleteFile
      summary: Delete one source file, as a new live revision
      security:
        - adminToken: []
        - deployToken: []
      parameters:
        - name: site
          in: path
          required: true
          schema:
            type: string
        - name: path
          in: path
          required: true
          schema:
            type: string
      responses:
        '200':
          description: The new revision.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Revision'
        default:
          $ref: '#/components/responses/Problem'
  /api/v1/sites/{site}/archive:
    get:
      operationId: getArchive
      summary: Download the rendered site
      description: A page that fails makes it a 422 or, once sending has begun, cuts the connection.
      security:
        - adminToken: []
        - deployToken: []
      parameters:
        - name: site
          in: path
          required: true
          schema:
            type: string
        - name: format
          in: query
          required: false
          schema:
            default: tar.gz
            type: string
            enum:
              - tar.gz
              - tar
              - zip
        - name: revision
          in: query
          required: false
          description: A revision's id. By default, the live one.
          schema:
            type: string
      responses:
        '200':
          description: An archive with no wrapping folder.
          content:
            application/gzip: {}
            application/x-tar: {}
            application/zip: {}
        default:
          $ref: '#/components/responses/Problem'
  /api/v1/sites/{site}/source:
    get:
      operationId: getSource
      summary: Download the site's sources
      security:
        - adminToken: []
        - deployToken: []
      parameters:
        - name: site
          in: path
          required: true
          schema:
            type: string
        - name: format
          in: query
          required: false
          schema:
            default: tar.gz
            type: string
            enum:
              - tar.gz
              - tar
              - zip
        - name: revision
          in: query
          required: false
          description: A revision's id. By default, the live one.
          schema:
            type: string
      responses:
        '200':
          description: An archive with no wrapping folder.
          content:
            application/gzip: {}
            application/x-tar: {}
            application/zip: {}
        default:
          $ref: '#/components/responses/Problem'
components:
  schemas:
    Diagnostic:
      type: object
      properties:
        severity:
          type: string
          enum:
            - error
            - warning
        path:
          type: string
        line:
          type: number
        message:
          type: string
      required:
        - severity
        - path
        - message
    Problem:
      type: object
      properties:
        type:
          type: string
        title:
          type: string
        status:
          type: number
        code:
          type: string
        detail:
          type: string
          description: The cause, led by its file and line where there is one.
        path:
          type: string
        line:
          type: number
      required:
        - type
        - title
        - status
        - code
        - detail
    Revision:
      type: object
      properties:
        id:
          type: string
        site:
          type: string
        dialect:
          type: string
        files:
          type: number
        live:
          type: boolean
        url:
          type: string
        previewUrl:
          type: string
        createdAt:
          type: string
          format: date-time
        diagnostics:
          type: array
          items:
            $ref: '#/components/schemas/Diagnostic'
      required:
        - id
        - site
        - dialect
        - files
        - live
        - url
        - previewUrl
        - createdAt
        - diagnostics
    SiteSettings:
      type: object
      properties:
        dialect:
          anyOf:
            - type: string
              enum:
                - kagami
                - plain
            - type: 'null'
          description: Null leaves it to the sources.
        baseUrl:
          anyOf:
            - type: string
              maxLength: 2048
            - type: 'null'
          description: The address that feeds link to.
        default:
          type: boolean
          description: Whether the service's own host shows this site.
      additionalProperties: false
    Site:
      type: object
      properties:
        name:
          type: string
        url:
          type: string
        dialect:
          anyOf:
            - type: string
              enum:
                - kagami
                - plain
            - type: 'null'
        baseUrl:
          type:
            - string
            - 'null'
        default:
          type: boolean
        live:
          description: The live revision's id.
          type:
            - string
            - 'null'
        createdAt:
          type: string
          format: date-time
      required:
        - name
        - url
        - dialect
        - baseUrl
        - default
        - live
        - createdAt
    SiteList:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Site'
        next:
          type:
            - string
            - 'null'
      required:
        - items
        - next
  responses:
    Problem:
      description: What went wrong.
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
  securitySchemes:
    adminToken:
      type: http
      scheme: bearer
      description: Good for everything.
    deployToken:
      type: http
      scheme: bearer
      description: Good for one site's content.
