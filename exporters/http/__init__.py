"""HTTP with requests: REST and SOAP."""
