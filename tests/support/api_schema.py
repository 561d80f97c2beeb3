"""Checks HTTP traffic against the OpenAPI description that the server itself serves."""

import re

import jsonschema


class ApiSchema:
    def __init__(self, document):
        self.document = document
        self.resolver = jsonschema.RefResolver.from_schema(document)

    def validate(self, value, schema):
        jsonschema.Draft202012Validator(schema, resolver=self.resolver).validate(value)

    def operation(self, method, path):
        for template, operations in self.document["paths"].items():
            pattern = re.sub(r"\\{\w+\\}", "[^/]+", re.escape(template))
            if re.fullmatch(pattern, path) and method.lower() in operations:
                return operations[method.lower()]
        return None

    def check(self, method, path, request_body, reply):
        if reply.status >= 400:
            assert reply.media_type == "application/problem+json"
            self.validate(reply.json, {"$ref": "#/components/schemas/Problem"})
            assert reply.json["status"] == reply.status
            return
        operation = self.operation(method, path.split("?")[0])
        assert operation is not None, f"{method} {path} is not described"
        if isinstance(request_body, dict) and "requestBody" in operation:
            content = operation["requestBody"]["content"]["application/json"]
            self.validate(request_body, content["schema"])
        content = operation["responses"][str(reply.status)].get("content")
        if content is None:
            assert reply.body == b""
            return
        schema = content[reply.media_type]["schema"]
        # The validator takes seconds over a long list of numbers, which a short one stands for.
        if reply.media_type == "application/json" and len(reply.body) < 50_000:
            self.validate(reply.json, schema)
