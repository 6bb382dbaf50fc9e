FROM python:3.11-slim

# The reports' typeface.
RUN apt-get update && apt-get install -y --no-install-recommends fonts-liberation && rm -rf /var/lib/apt/lists/*
RUN useradd --create-home --uid 10001 mpc && install -d -o mpc -m 700 /data /kernels
ENV MPC_DATA_DIR=/data NUMBA_CACHE_DIR=/kernels MPC_HOST=0.0.0.0 MPC_PORT=8050

WORKDIR /src
COPY requirements.txt .
RUN python -m pip install --no-cache-dir -r requirements.txt
COPY . .
RUN python -m pip install --no-cache-dir --no-deps .

USER mpc
WORKDIR /home/mpc
RUN python -m mpc_core.precompile

VOLUME /data
EXPOSE 8050
HEALTHCHECK --start-period=20s CMD ["python", "-c", "import os, urllib.request; urllib.request.urlopen('http://127.0.0.1:' + os.environ['MPC_PORT'] + '/healthz', timeout=10)"]
CMD ["mpc", "serve"]
