# Tests of the image.

.PHONY: test-docker

test-docker: ## Build the image, with Docker or else buildah, and fetch a tone from it
	@tools/install-packages test image
	$(PYTEST) -s tests/release/docker
