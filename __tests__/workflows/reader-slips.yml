on: pull_request
jobs:
  changes:
    runs-on: ubuntu-latest
    outputs:
      docs: ${{ steps.is.outputs.docs }}
      code: ${{ steps.iss.outputs.docs }}  # ← did you mean is
    steps:
      - uses: acme/antgate@v1
        id: is
        with:
          condition: |
            docs: changed('docs/**')
            main: github.ref == 'refs/heads/main'  # ← base_ref
            name: github.ref_name != 'wip'  # ← head_ref
      - if: ${{ !steps.is.outputs.docs }}  # ← 'true'
        run: echo
      - if: steps.is.outputs.docs == true  # ← quotes
        run: echo
      - if: steps.is.outputs.result == 'success'  # ← never
        run: echo
      - if: steps.is.outputs.docs == 'false'  # ← fail-on-false
        run: echo
      - run: echo ${{ steps.is.outputs.docs && 'yes' || 'no' }}  # ← 'true'
  docs:
    needs: changes
    if: needs.changes.outputs.docs  # ← 'true'
    runs-on: ubuntu-latest
    steps:
      - run: echo ${{ needs.changes.outputs.main }}  # ← job's outputs
