"""Ways to give a risk in RFC 8345, RFC 8795 and OpenROADM topologies."""

import json

from tests.formats.hidden_risks.cases import FileFormat, entry, nodes_of


def network(root, name):
    return entry(root["network"], "network-id", name, node=[], link=[])


def node(root, name, network_id="top"):
    return entry(network(root, network_id)["node"], "node-id", name)


def port(root, node_id, name, network_id="top"):
    ports = node(root, node_id, network_id).setdefault("termination-point", [])
    return entry(ports, "tp-id", name)


def link(root, name):
    return entry(network(root, "top")["link"], "link-id", name)


def add_link(root, network_id, name, source, target):
    """Add one direction of a link, between ports that have its name."""
    for end in (source, target):
        port(root, end, name, network_id)
    ends = {
        "source": {"source-node": source, "source-tp": name},
        "destination": {"dest-node": target, "dest-tp": name},
    }
    return entry(network(root, network_id)["link"], "link-id", name, **ends)


def srlgs(*values):
    return {"te-srlgs": {"value": list(values)}}


def draft(spans):
    root = {"network": []}
    for name in nodes_of(spans):
        node(root, name)
    for span in spans:
        arc = add_link(root, "top", span.id, span.source, span.target)
        arc["te"] = {"te-link-attributes": srlgs(span.number)}
    return root


def fibres_below(root, span, risk):
    """Add three fibres for the link, of which the middle one is the risk."""
    path = [f"{span.id} west", f"fibre {risk}", f"{span.id} east"]
    stops = [span.source, f"W{risk}", f"E{risk}", span.target]
    for name, source, target in zip(path, stops, stops[1:], strict=False):
        add_link(root, "fibre", name, source, target)
    return path, stops


def underlay(root, span):
    return link(root, span.id)["te"]["te-link-attributes"].setdefault("underlay", {})


def path_of(kind, hops):
    elements = [{"path-element-id": index, kind: hop} for index, hop in enumerate(hops)]
    return {"network-ref": "fibre", "path-element": elements[::-1]}


def ride(arc, network_id, *names):
    arc["supporting-link"] = [{"network-ref": network_id, "link-ref": name} for name in names]


IETF = FileFormat("ietf", draft, lambda root: json.dumps({"ietf-network:networks": root}))


@IETF.reads
def weakest_template(root, span, risk):
    templates = root.setdefault("te", {"templates": {"link-template": []}})["templates"]
    template = {"name": span.id, "priority": 9, "te-link-attributes": srlgs(risk)}
    templates["link-template"].append(template)
    link(root, span.id)["te"]["te-link-template"] = [span.id]


@IETF.reads
def node_template(root, span, risk):
    templates = root.setdefault("te", {"templates": {"node-template": []}})["templates"]
    template = {"name": span.id, "te-node-attributes": {"acme:srlg": risk}}
    templates["node-template"].append(template)
    node(root, span.source)["te"] = {"te-node-template": [span.id]}


@IETF.reads
def information_source(root, span, risk):
    learned = {"information-source": "isis", **srlgs(risk)}
    link(root, span.id)["te"]["information-source-entry"] = [learned]


@IETF.reads
def termination_point(root, span, risk):
    port(root, span.target, span.id)["acme:srlg-ids"] = f"{risk} {span.number}"


@IETF.reads
def nested_vendor_key(root, span, risk):
    link(root, span.id)["acme:link-status"] = {"sharedRisks": {"entry": [{"id": risk}]}}


@IETF.reads
def list_of_properties(root, span, risk):
    link(root, span.id)["acme:property"] = [{"name": "SRLG", "value": risk}]


@IETF.reads
def amplified_link(root, span, risk):
    section = {"span": {"link-concatenation": [{"SRLG-Id": risk, "SRLG-length": 900}]}}
    sections = {"amplified-link": [{"section-element": section}]}
    link(root, span.id)["OMS-attributes"] = {"amplified-link": sections}


@IETF.reads
def amplifier(root, span, risk):
    sections = {"amplified-link": [{"section-element": {"ila": {"node-id": f"ILA{risk}"}}}]}
    link(root, span.id)["OMS-attributes"] = {"amplified-link": sections}


@IETF.reads
def facility_id(root, span, risk):
    link(root, span.id)["org-openroadm-common-network:clfi"] = f"cable {risk}"


@IETF.reads
def connectivity_matrix(root, span, risk):
    lists = {"path-srlgs-list": [{"usage": "route-include-object", "values": [risk]}]}
    matrices = {"connectivity-matrix": [{"path-properties": {"path-srlgs-lists": lists}}]}
    node(root, span.source)["te"] = {"te-node-attributes": {"connectivity-matrices": matrices}}


@IETF.reads
def supporting_links(root, span, risk):
    ride(link(root, span.id), "fibre", *fibres_below(root, span, risk)[0])


@IETF.reads
def same_ids_in_three_networks(root, span, risk):
    ride(link(root, span.id), "otn", span.id)
    ride(add_link(root, "otn", span.id, span.source, span.target), "fibre", span.id)
    add_link(root, "fibre", span.id, span.source, span.target).update(srlgs(risk))


@IETF.reads
def supporting_node(root, span, risk):
    node(root, span.source)["supporting-node"] = [{"network-ref": "sites", "node-ref": risk}]


@IETF.reads
def srlg_two_nodes_down(root, span, risk):
    upper = node(root, span.source)
    for network_id in ("devices", "sites"):
        name = f"{network_id} {span.source}"
        upper["supporting-node"] = [{"network-ref": network_id, "node-ref": name}]
        upper = node(root, name, network_id)
    upper["acme:srlg"] = risk


@IETF.reads
def supporting_termination_point(root, span, risk):
    port(root, span.source, "slot", "inventory")["acme:srlg"] = risk
    reference = {"network-ref": "inventory", "node-ref": span.source, "tp-ref": "slot"}
    port(root, span.source, span.id)["supporting-termination-point"] = [reference]


@IETF.reads
def primary_path_of_nodes(root, span, risk):
    hops = [{"node-id": name} for name in fibres_below(root, span, risk)[1][1:]]
    underlay(root, span)["primary-path"] = path_of("numbered-node-hop", hops)


@IETF.reads
def primary_path_of_links(root, span, risk):
    path, stops = fibres_below(root, span, risk)
    hops = [{"node-id": at, "link-tp-id": name} for name, at in zip(path, stops, strict=False)]
    underlay(root, span)["primary-path"] = path_of("unnumbered-link-hop", hops)


@IETF.reads
def backup_path(root, span, risk):
    primary_path_of_nodes(root, span, span.number)
    hops = [
        {"node-id": name}
        for name in fibres_below(root, span._replace(number=-span.number), risk)[1]
    ]
    underlay(root, span)["backup-path"] = [path_of("numbered-node-hop", hops)]


@IETF.reads
def bundled_link(root, span, risk):
    name = f"{span.id} member"
    add_link(root, "top", name, span.source, span.target).update(srlgs(risk))
    members = [{"sequence": 1, "src-tp-ref": name, "des-tp-ref": name}]
    link(root, span.id)["te"]["bundled-links"] = {"bundled-link": members}


@IETF.reads
def component_link(root, span, risk):
    port(root, span.target, "7").update({"te": {"name": "et-0/0/7"}, "acme:srlg": risk})
    members = [{"sequence": 1, "des-interface-ref": "et-0/0/7"}]
    link(root, span.id)["te"]["component-links"] = {"component-link": members}


@IETF.reads
def second_link_on_same_ports(root, span, risk):
    twin = {**link(root, span.id), "link-id": f"{span.id} again", "te": srlgs(risk)}
    network(root, "top")["link"].append(twin)


@IETF.notices
def missing_template(root, span, risk):
    link(root, span.id)["te"]["te-link-template"] = [f"duct {risk}"]


@IETF.notices
def missing_node_template(root, span, risk):
    node(root, span.source)["te"] = {"te-node-template": [f"site {risk}"]}


@IETF.notices
def missing_supporting_link(root, span, risk):
    ride(link(root, span.id), "elsewhere", span.id)


@IETF.notices
def loose_hop(root, span, risk):
    fibres_below(root, span, risk)
    hops = [{"node-id": span.target, "hop-type": "loose"}]
    underlay(root, span)["primary-path"] = path_of("numbered-node-hop", hops)


@IETF.notices
def tunnel(root, span, risk):
    underlay(root, span)["tunnels"] = {"tunnel": [{"tunnel-name": f"wave {risk}"}]}


@IETF.notices
def supporting_port_without_path(root, span, risk):
    first_fibre = fibres_below(root, span, risk)[0][0]
    reference = {"network-ref": "fibre", "node-ref": span.source, "tp-ref": first_fibre}
    port(root, span.source, span.id)["supporting-termination-point"] = [reference]


@IETF.notices
def abstract_node(root, span, risk):
    inner = {"underlay-topology": {"network-ref": f"domain {risk}"}}
    node(root, span.source)["te"] = {"te-node-attributes": inner}


@IETF.notices
def srlgs_as_keys(root, span, risk):
    link(root, span.id)["acme:srlgs"] = {str(risk): {"type": "duct"}}


@IETF.notices
def range_of_srlgs(root, span, risk):
    link(root, span.id)["acme:srlgs"] = [f"{span.number}-{risk}"]


@IETF.notices
def duct_key(root, span, risk):
    link(root, span.id)["acme:ductId"] = risk


@IETF.notices
def members_listed_by_network(root, span, risk):
    groups = network(root, "top").setdefault("acme:srlgs", [])
    entry(groups, "id", risk, members=[])["members"].append({"link-id": span.id})
