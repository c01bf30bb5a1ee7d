"""A small FHIR server for a `Receiver`. It takes only what `fhir.resources` finds valid."""

import copy
import json
import uuid
from urllib.parse import parse_qs

from fhir.resources.R4B.bundle import Bundle

KINDS = ("Patient", "Encounter", "Observation", "DocumentReference")


class FhirServer:
    def __init__(self):
        #: By address, such as "Patient/1".
        self.stored = {}
        self.statement = {
            "resourceType": "CapabilityStatement",
            "fhirVersion": "4.0.1",
            "rest": [
                {
                    "resource": [{"type": kind} for kind in KINDS],
                    "interaction": [{"code": "batch"}, {"code": "transaction"}],
                }
            ],
        }

    def __call__(self, received):
        if received.method == "GET":
            return reply(self.statement) if received.path.endswith("/fhir/metadata") else 404
        Bundle.model_validate_json(received.body)
        bundle = received.json
        if bundle["type"] == "batch":
            results = [self._read(entry["request"]["url"]) for entry in bundle["entry"]]
        elif (results := self._write(bundle["entry"])) is None:
            return 412
        return reply(
            {"resourceType": "Bundle", "type": f"{bundle['type']}-response", "entry": results}
        )

    def put(self, resource):
        address = f"{resource['resourceType']}/{resource['id']}"
        version = int(self.stored.get(address, {}).get("meta", {}).get("versionId", 0)) + 1
        meta = resource.get("meta", {}) | {"versionId": str(version)}
        self.stored[address] = copy.deepcopy(resource) | {"meta": meta}
        return f"{address}/_history/{version}"

    def all(self, kind):
        return [each for each in self.stored.values() if each["resourceType"] == kind]

    def _search(self, query):
        system, value = parse_qs(query)["identifier"][0].split("|")
        return [
            patient
            for patient in self.all("Patient")
            for each in patient.get("identifier", [])
            if (each["system"], each["value"]) == (system, value)
        ]

    def _read(self, url):
        resource = self.stored.get(url)
        if "?" in url:
            matches = [{"resource": each} for each in self._search(url.partition("?")[2])]
            resource = {"resourceType": "Bundle", "type": "searchset", "entry": matches}
        if resource is None:
            return {"response": {"status": "404 Not Found"}}
        return {"resource": resource, "response": {"status": "200 OK"}}

    def _write(self, entries):
        text, results = json.dumps(entries), []
        for entry in entries:
            request = entry["request"]
            version = self.stored.get(request["url"], {}).get("meta", {}).get("versionId")
            if request.get("ifMatch") not in (None, f'W/"{version}"'):
                return None
            if request["method"] == "POST":
                known = self._search(request["ifNoneExist"])
                chosen = known[0]["id"] if known else uuid.uuid4()
                text = text.replace(entry["fullUrl"], f"Patient/{chosen}")
        for entry in json.loads(text):
            resource, address = entry["resource"], entry["fullUrl"]
            if entry["request"]["method"] == "PUT":
                location = self.put(resource)
            elif (location := address) not in self.stored:
                location = self.put(resource | {"id": address.partition("/")[2]})
            results.append({"response": {"status": "200 OK", "location": location}})
        return results


def reply(resource):
    return 200, json.dumps(resource).encode(), {"Content-Type": "application/fhir+json"}
