# Build from the repository's root: docker build -f deploy/Dockerfile -t swd-hub .
FROM python:3.13-slim AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/swd-hub && /opt/swd-hub/bin/pip install --no-cache-dir -c requirements.lock .

FROM python:3.13-slim
COPY --from=build /opt/swd-hub /opt/swd-hub
RUN useradd --system --uid 10001 swd-hub && install -d -m 700 -o swd-hub /data
ENV PATH=/opt/swd-hub/bin:$PATH SWD_HUB_DATA=/data
USER swd-hub
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=30s \
    CMD ["python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8080/readyz')"]
ENTRYPOINT ["swd-hub"]
CMD ["serve", "--host", "0.0.0.0"]
