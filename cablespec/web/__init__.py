"""The browser app: read a request, call `operations`, show the answer."""
