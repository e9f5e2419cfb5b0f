"""What the site answers to programs: RDF, SPARQL, reconciliation and the sitemap."""
