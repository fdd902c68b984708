import json

import pytest


@pytest.fixture
def read_layers(read):
    def read_networks(*networks, link_templates=()):
        templates = {"templates": {"link-template": link_templates}}
        return read(json.dumps({"ietf-network:networks": {"network": networks, "te": templates}}))

    return read_networks
