site_name: mcpath
site_description: Find the path, or the working and backup pair, exposed to the fewest shared risks.
site_dir: build/site
use_directory_urls: false # so that the pages also open from disk
strict: true
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme: readthedocs
extra_css: [site.css]
markdown_extensions:
  - pymdownx.superfences

watch: [mcpath]
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            docstring_style: google
            docstring_options:
              # The keywords behind **options are not in the signature.
              warn_unknown_params: false
              warn_missing_types: false
              returns_multiple_items: false
              returns_named_value: false
            separate_signature: true
            show_signature_annotations: true
            merge_init_into_class: true
            members_order: source
            show_labels: false
            show_root_heading: true
            heading_level: 3
            show_source: false
            filters: ["!^_"]

nav:
  - Home: index.md
  - Guides:
      - guide/protect.md
      - guide/audit.md
      - guide/impact.md
      - guide/separation.md
      - guide/groups.md
      - guide/layers.md
      - guide/sla.md
      - guide/tradeoff.md
      - guide/invest.md
      - guide/ci.md
      - guide/batch.md
      - guide/derive.md
      - guide/map.md
  - Commands:
      - reference/commands.md
      - reference/batch.md
      - reference/tradeoff.md
      - reference/audit.md
      - reference/impact.md
      - reference/invest.md
      - reference/separation.md
      - reference/derive.md
  - Reference:
      - reference/risks.md
      - reference/groups.md
      - reference/layers.md
      - reference/formats.md
      - reference/tables.md
      - reference/paths.md
      - reference/gis-formats.md
      - reference/layered-formats.md
      - reference/other-formats.md
      - reference/json.md
      - reference/map.md
      - reference/python.md
      - reference/api.md
      - reference/architecture.md
  - Research:
      - research/algorithms.md
      - research/joint.md
      - research/downtime.md
      - research/tradeoff.md
      - research/invest.md
      - research/geometry.md
      - research/performance.md
      - research/study.md
      - research/simulation.md
  - Appendix:
      - glossary.md
      - upgrading.md
