"""Runs the steps of a SoapUI project. It knows only what ours uses, and fails on anything else."""

import re

from lxml import etree

import wsdl
from tests.support.running_hub import http
from tests.support.soap import ENVELOPE

CON = "{http://eviware.com/soapui/config}"


def properties_of(holder):
    found = holder.iterfind(f"{CON}properties/{CON}property")
    return {each.findtext(f"{CON}name"): each.findtext(f"{CON}value") for each in found}


class CaseRun:
    def __init__(self, project, case, overrides):
        assert set(overrides) <= set(properties_of(project))
        self._project, self._case = project, case
        self._scopes = {
            "Project": properties_of(project) | overrides,
            "TestCase": properties_of(case),
        }
        self._responses = {}
        self.assertions = 0

    def run(self):
        for step in self._case.iterfind(f"{CON}testStep"):
            action = {"request": self._request, "transfer": self._transfer}[step.get("type")]
            action(step.get("name"), step.find(f"{CON}config"))

    def _expand(self, text):
        return re.sub(r"\$\{#(\w+)#(\w+)\}", lambda m: self._scopes[m[1]][m[2]], text)

    def _request(self, name, config):
        binding, operation = (config.findtext(CON + part) for part in ("interface", "operation"))
        interface = self._project.find(f"{CON}interface[@name='{binding}']")
        assert interface.find(f"{CON}operation[@name='{operation}']") is not None
        request = config.find(f"{CON}request")
        headers = {"Content-Type": "text/xml;charset=UTF-8", "SOAPAction": '""'}
        for setting in request.iterfind(f"{CON}settings/{CON}setting"):
            assert setting.get("id").endswith("@request-headers")
            entry = etree.fromstring(setting.text)
            headers[entry.get("key")] = self._expand(entry.get("value"))
        endpoint, body = (self._expand(request.findtext(CON + p)) for p in ("endpoint", "request"))
        with http() as session:
            response = session.post(endpoint, body.encode(), headers=headers, timeout=60)
            contract = session.get(self._expand(interface.get("definition")), timeout=60).content
        assert name not in self._responses
        root = self._responses[name] = etree.fromstring(response.content)
        for assertion in request.iterfind(f"{CON}assertion"):
            assert self._holds(assertion, root, contract), (
                name,
                assertion.get("name"),
                response.text,
            )
            self.assertions += 1

    def _holds(self, assertion, root, contract):
        payload = root.find(f"{{{ENVELOPE}}}Body")[0]
        is_fault = payload.tag == f"{{{ENVELOPE}}}Fault"
        match assertion.get("type"):
            case "SOAP Response":
                return root.tag == f"{{{ENVELOPE}}}Envelope"
            # SoapUI's own identifiers for these two are the wrong way round.
            case "SOAP Fault Assertion":
                return not is_fault
            case "Not SOAP Fault Assertion":
                return is_fault
            case "Schema Compliance":
                schema = etree.tostring(next(etree.fromstring(contract).iter(f"{wsdl.XS}schema")))
                return etree.XMLSchema(etree.fromstring(schema)).validate(payload)
            case "XPath Match":
                path, expected = (assertion.findtext(f"*/{part}") for part in ("path", "content"))
                return self._select(root, path) == self._expand(expected)
        raise NotImplementedError(assertion.get("type"))

    def _transfer(self, name, config):
        for transfer in config.iterfind(f"{CON}transfers"):
            part = {child.tag.removeprefix(CON): child.text for child in transfer}
            assert (part["sourceType"], part["targetStep"]) == ("Response", "#TestCase#")
            assert part["targetType"] in self._scopes["TestCase"]
            value = self._select(self._responses[part["sourceStep"]], part["sourcePath"])
            assert value, name
            self._scopes["TestCase"][part["targetType"]] = value

    def _select(self, root, path):
        found = root.xpath(self._expand(path))
        if isinstance(found, bool):
            return str(found).lower()
        (only,) = found
        return only.text
