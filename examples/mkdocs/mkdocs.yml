site_name: Kettle
site_description: How to run the kettle
nav:
  - Home: index.md
  - Guide:
      - guide/install.md
      - Using it: guide/use.md
markdown_extensions:
  - admonition
  - def_list
  - pymdownx.details
  - pymdownx.keys
  - pymdownx.snippets
  - pymdownx.superfences
  - pymdownx.tabbed
