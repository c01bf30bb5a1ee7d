"""A card as a SOAP call, through zeep, in whatever style the hospital's WSDL has."""
