openapi: 3.1.0
info:
  title: lazypress
  version: 0.2.0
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
              - vienna
              - unk
              - mkdocs
              - mdbook
              - hugo
              - jekyll
              - obsidian
              - literate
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
        - name: skipErrors
          in: query
          required: false
          description: Leave out the pages that fail, and list them in the file `.lazypress-errors`.
          schema:
            default: false
            type: boolean
      requestBody:
        description: A tar, tar.gz or zip archive, known by its bytes.
        required: true
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
              contentMediaType: application/octet-stream
          multipart/form-data:
            schema:
              type: object
              required:
                - file
              properties:
                file:
                  type: string
                  format: binary
                  contentMediaType: application/octet-stream
      responses:
        '200':
          description: The rendered site, or one output.
          headers:
            Content-Disposition:
              description: The archive's file name.
              schema:
                type: string
            Lazypress-Warnings:
              description: A JSON list of the first few warnings, if there are any.
              schema:
                type: string
          content:
            application/gzip:
              schema:
                type: string
                format: binary
            application/x-tar:
              schema:
                type: string
                format: binary
            application/zip:
              schema:
                type: string
                format: binary
            '*/*':
              schema:
                type: string
                format: binary
        default:
          $ref: '#/components/responses/Problem'
  /api/v1/render/document:
    post:
      operationId: renderDocument
      summary: Render one file as an HTML page
      description: Warnings are told in the `Lazypress-Warnings` header.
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
              format: binary
              contentMediaType: application/octet-stream
      responses:
        '200':
          description: The page.
          headers:
            Lazypress-Warnings:
              description: A JSON list of the first few warnings, if there are any.
              schema:
                type: string
          content:
            text/html:
              schema:
                type: string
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
      description: A setting that is left out is cleared, except `default`, `access`, `password` and `requireCheck`.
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
        - name: check
          in: query
          required: false
          description: Check this revision, as the site's `requireCheck` would.
          schema:
            type: string
            enum:
              - errors
              - links
        - name: strip
          in: query
          required: false
          description: How many wrapping folders to remove. By default one, if there is one and it marks no dialect.
          schema:
            type: integer
            minimum: 0
            maximum: 64
        - name: If-Match
          in: header
          description: The live revision's id, in quotes. If another is live by then, the answer is 412.
          schema:
            type: string
      requestBody:
        description: A tar, tar.gz or zip archive, known by its bytes.
        required: true
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
              contentMediaType: application/octet-stream
          multipart/form-data:
            schema:
              type: object
              required:
                - file
              properties:
                file:
                  type: string
                  format: binary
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
    get:
      operationId: listRevisions
      summary: List the revisions, newest first
      security:
        - adminToken: []
        - deployToken: []
      parameters:
        - name: site
          in: path
          required: true
          schema:
            type: string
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
          description: A page of revisions.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RevisionList'
        default:
          $ref: '#/components/responses/Problem'
  /api/v1/sites/{site}/revisions/{id}/activate:
    post:
      operationId: activate
      summary: Promote a preview, or roll back
      security:
        - adminToken: []
        - deployToken: []
      parameters:
        - name: site
          in: path
          required: true
          schema:
            type: string
        - name: id
          in: path
          required: true
          schema:
            type: string
        - name: If-Match
          in: header
          description: The live revision's id, in quotes. If another is live by then, the answer is 412.
          schema:
            type: string
      responses:
        '200':
          description: The revision, now live.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Revision'
        default:
          $ref: '#/components/responses/Problem'
  /api/v1/sites/{site}/revisions/{id}:
    delete:
      operationId: purgeRevision
      summary: Purge a revision that is not live
      description: It goes for good, with any branch's preview of it and the files that no other revision has. Its
        git commit is not published again. The live revision gets a 409.
      security:
        - adminToken: []
      parameters:
        - name: site
          in: path
          required: true
          schema:
            type: string
        - name: id
          in: path
          required: true
          schema:
            type: string
      responses:
        '204':
          description: It can be read no more.
        default:
          $ref: '#/components/responses/Problem'
  /api/v1/sites/{site}/blobs/missing:
    post:
      operationId: findMissingBlobs
      summary: Find which contents the site lacks
      description: Only the site's own revisions count, so the answer says nothing of other sites.
      security:
        - adminToken: []
        - deployToken: []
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
              $ref: '#/components/schemas/BlobHashes'
      responses:
        '200':
          description: Those of the hashes that must be sent.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MissingBlobs'
        default:
          $ref: '#/components/responses/Problem'
  /api/v1/sites/{site}/revisions/delta:
    post:
      operationId: publishDelta
      summary: Publish a manifest and the missing contents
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
        - name: check
          in: query
          required: false
          description: Check this revision, as the site's `requireCheck` would.
          schema:
            type: string
            enum:
              - errors
              - links
        - name: If-Match
          in: header
          description: The live revision's id, in quotes. If another is live by then, the answer is 412.
          schema:
            type: string
      requestBody:
        description: 'An archive. Its `manifest.json` lists the site, as `{kind: "file", path, hash, executable?}`,
          `{kind: "folder", path}` and `{kind: "symlink", path, target}`. Its other files, under any names,
          are the missing contents.'
        required: true
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
              contentMediaType: application/octet-stream
          multipart/form-data:
            schema:
              type: object
              required:
                - file
              properties:
                file:
                  type: string
                  format: binary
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
          headers:
            ETag:
              description: A strong validator of the bytes.
              schema:
                type: string
            Content-Length:
              description: The size in bytes.
              schema:
                type: string
          content:
            '*/*':
              schema:
                type: string
                format: binary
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
        - name: draft
          in: query
          required: false
          description: Leave the live site as it is, and make a preview that is in no list and lasts until the site's
            next revision.
          schema:
            default: false
            type: boolean
        - name: If-Match
          in: header
          description: The live revision's id, in quotes. If another is live by then, the answer is 412.
          schema:
            type: string
      requestBody:
        description: The file's bytes.
        required: true
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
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
        - name: If-Match
          in: header
          description: The live revision's id, in quotes. If another is live by then, the answer is 412.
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
  /api/v1/sites/{site}/previews:
    get:
      operationId: listPreviews
      summary: List the previews of branches, by branch
      security:
        - adminToken: []
        - deployToken: []
      parameters:
        - name: site
          in: path
          required: true
          schema:
            type: string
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
          description: A page of previews.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PreviewList'
        default:
          $ref: '#/components/responses/Problem'
  /api/v1/sites/{site}/files:
    get:
      operationId: listFiles
      summary: List the source files, by path
      security:
        - adminToken: []
        - deployToken: []
      parameters:
        - name: site
          in: path
          required: true
          schema:
            type: string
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
        - name: revision
          in: query
          required: false
          description: A revision's id. By default, the live one.
          schema:
            type: string
      responses:
        '200':
          description: A page of files.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FileList'
        default:
          $ref: '#/components/responses/Problem'
  /api/v1/sites/{site}/revisions/{id}/changes:
    get:
      operationId: listChanges
      summary: List the files that a revision changed, by path
      security:
        - adminToken: []
        - deployToken: []
      parameters:
        - name: site
          in: path
          required: true
          schema:
            type: string
        - name: id
          in: path
          required: true
          schema:
            type: string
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
        - name: from
          in: query
          required: false
          description: The revision to compare with. By default the one before, or for a branch's preview the live one.
          schema:
            type: string
      responses:
        '200':
          description: A page of changes.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ChangeList'
        default:
          $ref: '#/components/responses/Problem'
  /api/v1/sites/{site}/address:
    get:
      operationId: findAddress
      summary: Find where a source file is shown
      security:
        - adminToken: []
        - deployToken: []
      parameters:
        - name: site
          in: path
          required: true
          schema:
            type: string
        - name: source
          in: query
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
          description: The path from the site's root. Null for a file that has no address of its own, such as a template.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Address'
        default:
          $ref: '#/components/responses/Problem'
  /api/v1/sites/{site}/archive:
    get:
      operationId: getArchive
      summary: Download the rendered site
      description: Without `skipErrors`, a page that fails makes it a 422 or, once sending has begun, cuts the connection.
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
        - name: skipErrors
          in: query
          required: false
          description: Leave out the pages that fail, and list them in the file `.lazypress-errors`.
          schema:
            default: false
            type: boolean
      responses:
        '200':
          description: An archive with no wrapping folder.
          headers:
            Content-Disposition:
              description: The archive's file name.
              schema:
                type: string
          content:
            application/gzip:
              schema:
                type: string
                format: binary
            application/x-tar:
              schema:
                type: string
                format: binary
            application/zip:
              schema:
                type: string
                format: binary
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
          headers:
            Content-Disposition:
              description: The archive's file name.
              schema:
                type: string
          content:
            application/gzip:
              schema:
                type: string
                format: binary
            application/x-tar:
              schema:
                type: string
                format: binary
            application/zip:
              schema:
                type: string
                format: binary
        default:
          $ref: '#/components/responses/Problem'
  /api/v1/sites/{site}/check:
    get:
      operationId: check
      summary: Render everything, and list what is wrong
      description: Render errors, warnings, and broken internal links, images and anchors.
      security:
        - adminToken: []
        - deployToken: []
      parameters:
        - name: site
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
        - name: progress
          in: query
          required: false
          description: 'Answer in lines of JSON: `{done, total}` as it goes, and last the result.'
          schema:
            default: false
            type: boolean
      responses:
        '200':
          description: What was found.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Check'
        default:
          $ref: '#/components/responses/Problem'
  /api/v1/sites/{site}/webhook:
    post:
      operationId: webhook
      summary: Take a forge's push event
      description: From GitHub, GitLab, Gitea, Forgejo or Bitbucket Cloud, signed with the site's `webhookSecret`.
      security: []
      parameters:
        - name: site
          in: path
          required: true
          schema:
            type: string
      requestBody:
        description: The event, as the forge sends it.
        required: true
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
              contentMediaType: application/octet-stream
      responses:
        '202':
          description: The delivery, which is durably recorded.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Delivery'
        default:
          $ref: '#/components/responses/Problem'
  /api/v1/sites/{site}/sync:
    post:
      operationId: sync
      summary: Queue a fetch without a webhook
      security:
        - adminToken: []
        - deployToken: []
      parameters:
        - name: site
          in: path
          required: true
          schema:
            type: string
        - name: republish
          in: query
          required: false
          description: False publishes only what is new in the repository, so that a rollback or an edit stands.
          schema:
            default: true
            type: boolean
      responses:
        '202':
          description: The delivery, which is durably recorded.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Delivery'
        default:
          $ref: '#/components/responses/Problem'
  /api/v1/sites/{site}/deliveries:
    get:
      operationId: listDeliveries
      summary: List webhooks and syncs, newest first
      security:
        - adminToken: []
        - deployToken: []
      parameters:
        - name: site
          in: path
          required: true
          schema:
            type: string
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
          description: A page of deliveries.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeliveryList'
        default:
          $ref: '#/components/responses/Problem'
  /api/v1/sites/{site}/tokens:
    get:
      operationId: listTokens
      summary: List a site's deploy tokens, newest first
      security:
        - adminToken: []
      parameters:
        - name: site
          in: path
          required: true
          schema:
            type: string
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
          description: A page of tokens.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TokenList'
        default:
          $ref: '#/components/responses/Problem'
    post:
      operationId: createToken
      summary: Make a deploy token
      description: It can publish, read and roll back this site, and do nothing else.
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
              $ref: '#/components/schemas/TokenRequest'
      responses:
        '201':
          description: The token, which is shown this once.
          headers:
            Cache-Control:
              description: '`no-store`.'
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NewToken'
        default:
          $ref: '#/components/responses/Problem'
  /api/v1/sites/{site}/tokens/{id}:
    delete:
      operationId: deleteToken
      summary: Revoke a deploy token
      security:
        - adminToken: []
      parameters:
        - name: site
          in: path
          required: true
          schema:
            type: string
        - name: id
          in: path
          required: true
          schema:
            type: string
      responses:
        '204':
          description: It works no more.
        default:
          $ref: '#/components/responses/Problem'
  /api/v1/hosts/check:
    get:
      operationId: checkHost
      summary: Say whether a host is the service's
      description: For Caddy's on-demand TLS, which asks before it gets a certificate. The answer for any other host
        is 404.
      security: []
      parameters:
        - name: domain
          in: query
          required: true
          schema:
            type: string
            maxLength: 255
      responses:
        '200':
          description: It is.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Host'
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
        revision:
          description: The revision that a check kept from going live.
          type: string
        previewUrl:
          type: string
        diagnostics:
          description: The faults for which it was kept back.
          type: array
          items:
            $ref: '#/components/schemas/Diagnostic'
      required:
        - type
        - title
        - status
        - code
        - detail
    Preview:
      type: object
      properties:
        branch:
          type: string
        url:
          type: string
        revision:
          type: string
      required:
        - branch
        - url
        - revision
    File:
      type: object
      properties:
        path:
          type: string
        size:
          type: number
      required:
        - path
        - size
    Change:
      type: object
      properties:
        path:
          type: string
        change:
          type: string
          enum:
            - added
            - changed
            - removed
      required:
        - path
        - change
    PreviewList:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Preview'
        next:
          type:
            - string
            - 'null'
      required:
        - items
        - next
    FileList:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/File'
        next:
          type:
            - string
            - 'null'
      required:
        - items
        - next
    ChangeList:
      type: object
      properties:
        from:
          type:
            - string
            - 'null'
        items:
          type: array
          items:
            $ref: '#/components/schemas/Change'
        next:
          type:
            - string
            - 'null'
      required:
        - from
        - items
        - next
    Address:
      type: object
      properties:
        path:
          type:
            - string
            - 'null'
      required:
        - path
    Delivery:
      type: object
      properties:
        id:
          type: string
        source:
          type: string
          description: The forge's name, `sync`, or `catch-up` for a fetch that undoes no rollback.
        branches:
          type: array
          items:
            type: string
        status:
          type: string
          enum:
            - queued
            - running
            - published
            - ignored
            - failed
        reason:
          description: Why it was ignored or failed, or why its status was not reported.
          type:
            - string
            - 'null'
        revision:
          type:
            - string
            - 'null'
        attempts:
          type: number
        retryAt:
          anyOf:
            - type: string
              format: date-time
            - type: 'null'
          description: When a failed delivery will be tried again, if it will.
        createdAt:
          type: string
          format: date-time
      required:
        - id
        - source
        - branches
        - status
        - reason
        - revision
        - attempts
        - retryAt
        - createdAt
    DeliveryList:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Delivery'
        next:
          type:
            - string
            - 'null'
      required:
        - items
        - next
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
        commit:
          description: The git commit that it was fetched from.
          type:
            - string
            - 'null'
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
        - commit
        - live
        - url
        - previewUrl
        - createdAt
        - diagnostics
    RevisionList:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Revision'
        next:
          type:
            - string
            - 'null'
      required:
        - items
        - next
    BlobHashes:
      type: object
      properties:
        hashes:
          type: array
          items:
            type: string
            pattern: ^[0-9a-f]{64}$
      required:
        - hashes
      additionalProperties: false
    MissingBlobs:
      type: object
      properties:
        missing:
          type: array
          items:
            type: string
      required:
        - missing
    Check:
      type: object
      properties:
        diagnostics:
          type: array
          items:
            $ref: '#/components/schemas/Diagnostic'
      required:
        - diagnostics
    Host:
      type: object
      properties:
        domain:
          type: string
      required:
        - domain
    SiteSettings:
      type: object
      properties:
        dialect:
          anyOf:
            - type: string
              enum:
                - kagami
                - vienna
                - unk
                - mkdocs
                - mdbook
                - hugo
                - jekyll
                - obsidian
                - literate
                - plain
            - type: 'null'
          description: Null leaves it to the sources.
        baseUrl:
          anyOf:
            - type: string
              maxLength: 2048
            - type: 'null'
          description: The address that feeds link to.
        domains:
          description: More hosts for the site.
          anyOf:
            - maxItems: 100
              type: array
              items:
                type: string
            - type: 'null'
        default:
          type: boolean
          description: Whether the service's own host shows this site.
        git:
          anyOf:
            - type: object
              properties:
                url:
                  type: string
                  maxLength: 2048
                  description: An http, https or ssh address.
                branch:
                  anyOf:
                    - type: string
                      maxLength: 255
                    - type: 'null'
                  description: A branch, a tag or a commit's whole id. Null follows the remote's default.
                directory:
                  anyOf:
                    - type: string
                      maxLength: 1024
                    - type: 'null'
                  description: The folder that holds the site. Null is the root.
                token:
                  anyOf:
                    - type: string
                      minLength: 1
                      maxLength: 4096
                    - type: 'null'
                  writeOnly: true
                  description: 'For http and https: an access token, or `user:password`.'
                previews:
                  description: The branches that get a preview, such as `**` or `docs/*`. A leading `!` leaves some out.
                  anyOf:
                    - maxItems: 100
                      type: array
                      items:
                        type: string
                        minLength: 1
                        maxLength: 255
                    - type: 'null'
                reportStatus:
                  type: boolean
                  description: Show the outcome on the commit. It needs `token`.
              additionalProperties: false
            - type: 'null'
        webhookSecret:
          anyOf:
            - type: string
              minLength: 1
              maxLength: 4096
            - type: 'null'
          writeOnly: true
        access:
          type: string
          enum:
            - public
            - previews
            - private
          description: 'Whether readers need the password: never, for previews, or always.'
        password:
          anyOf:
            - type: string
              minLength: 1
              maxLength: 4096
            - type: 'null'
          writeOnly: true
        requireCheck:
          anyOf:
            - type: string
              enum:
                - errors
                - links
            - type: 'null'
          description: Keep a revision a preview if it has such faults that the live one lacks.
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
                - vienna
                - unk
                - mkdocs
                - mdbook
                - hugo
                - jekyll
                - obsidian
                - literate
                - plain
            - type: 'null'
        baseUrl:
          type:
            - string
            - 'null'
        domains:
          type: array
          items:
            type: string
        default:
          type: boolean
        git:
          anyOf:
            - type: object
              properties:
                url:
                  type: string
                branch:
                  type:
                    - string
                    - 'null'
                directory:
                  type:
                    - string
                    - 'null'
                hasToken:
                  type: boolean
                previews:
                  type: array
                  items:
                    type: string
                reportStatus:
                  type: boolean
              required:
                - url
                - branch
                - directory
                - hasToken
                - previews
                - reportStatus
            - type: 'null'
        gitFailure:
          description: Why the last fetch failed, or why the newest commit did not go live.
          type:
            - string
            - 'null'
        hasWebhookSecret:
          type: boolean
        access:
          type: string
          enum:
            - public
            - previews
            - private
        hasPassword:
          type: boolean
        requireCheck:
          anyOf:
            - type: string
              enum:
                - errors
                - links
            - type: 'null'
        size:
          type: number
          description: The bytes of the distinct files in all its revisions.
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
        - domains
        - default
        - git
        - gitFailure
        - hasWebhookSecret
        - access
        - hasPassword
        - requireCheck
        - size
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
    Token:
      type: object
      properties:
        id:
          type: string
        name:
          type:
            - string
            - 'null'
        createdAt:
          type: string
          format: date-time
      required:
        - id
        - name
        - createdAt
    TokenList:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Token'
        next:
          type:
            - string
            - 'null'
      required:
        - items
        - next
    TokenRequest:
      type: object
      properties:
        name:
          description: A note of what it is for.
          type: string
          maxLength: 200
      additionalProperties: false
    NewToken:
      type: object
      properties:
        id:
          type: string
        name:
          type:
            - string
            - 'null'
        createdAt:
          type: string
          format: date-time
        token:
          type: string
      required:
        - id
        - name
        - createdAt
        - token
  responses:
    Problem:
      description: What went wrong.
      headers:
        Retry-After:
          description: 'With a 429 or 503: the seconds to wait.'
          schema:
            type: string
        WWW-Authenticate:
          description: 'With a 401: `Bearer`.'
          schema:
            type: string
        Allow:
          description: "With a 405: the route's methods."
          schema:
            type: string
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
